//! How much memory Linux lets this process have. Other systems set no such bounds, and swap instead.

use std::fs::read_to_string;

/// In bytes.
#[derive(Debug, Clone, Copy)]
pub struct Allowance {
    pub used: u64,
    pub most: u64,
}

/// The number after `name` in one of the kernel's tables. `None` also for `unlimited`.
fn field(table: &str, name: &str) -> Option<u64> {
    table.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

pub fn of_process() -> Option<Allowance> {
    let read = |path: &str| read_to_string(path).unwrap_or_default();
    let kilobytes = |table: &str, name: &str| field(table, name).map(|count| count << 10);
    let status = read_to_string("/proc/self/status").ok()?;
    let machine = read("/proc/meminfo");
    let limits = read("/proc/self/limits");
    let swap = kilobytes(&machine, "SwapTotal:").unwrap_or(0);
    let container = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]
        .into_iter()
        .find_map(|path| field(&read(path), ""));
    let addresses = field(&limits, "Max address space");
    let mapped = kilobytes(&status, "VmSize:")?;
    // The program itself, and addresses that are only set aside.
    let not_data = mapped.saturating_sub(kilobytes(&status, "VmData:")?);
    let bounds = [
        kilobytes(&machine, "MemTotal:").map(|memory| memory + swap),
        container.map(|memory| memory.saturating_add(swap)),
        addresses.map(|space| space.saturating_sub(not_data)),
        field(&limits, "Max data size"),
    ];
    let used = kilobytes(&status, "RssAnon:")? + kilobytes(&status, "VmSwap:").unwrap_or(0);
    Some(Allowance { used, most: bounds.into_iter().flatten().min()? })
}
