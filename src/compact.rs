//! Lists that are kept by the thousand.

/// Gives back spare room, which `shrink_to_fit` leaves to the allocator's discretion.
pub fn compact<T>(list: &mut Vec<T>) {
    const SPARE_BYTES: usize = 64;
    if (list.capacity() - list.len()) * size_of::<T>() > SPARE_BYTES + size_of_val(&list[..]) / 16 {
        let mut exact = Vec::with_capacity(list.len());
        exact.append(list);
        *list = exact;
    }
}
