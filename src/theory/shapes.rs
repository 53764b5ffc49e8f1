//! The chord shapes that players learn first. A row is `name frets fingers`, strings from left to right.

use super::instrument::{BANJO, BARITONE, GUITAR, MANDOLIN, UKULELE};

const GUITAR_OPEN: &str = "
    C x32010 032010, C7 x32310 032410, Cmaj7 x32000 032000, C6 x32210 042310, Cadd9 x32030 021030,
    Csus4 x33011 034011, Csus2 x30013 030014, C/G 332010 342010, C/E 032010 032010, C/B x22010 023010,
    Caug x32110 043120, D xx0232 000132, Dm xx0231 000231, D7 xx0212 000213, Dmaj7 xx0222 000111,
    Dm7 xx0211 000211, D6 xx0202 000102, Dm6 xx0201 000201, Dsus4 xx0233 000134, Dsus2 xx0230 000130,
    D7sus4 xx0213 000214, D/F# 200232 100243, D/A x00232 000132, D5 xx023x 000130, Ddim xx0131 000131,
    Ddim7 xx0101 000102, E 022100 023100, Em 022000 023000, E7 020100 020100, Em7 020000 020000,
    Emaj7 021100 031200, E6 022120 023140, Em6 022020 012030, Esus4 022200 023400, E7sus4 020200 020300,
    E9 020102 020103, E5 022xxx 012000, Eadd9 022102 023104, Em9 020002 010003, F 133211 134211,
    Fmaj7 xx3210 003210, Fadd9 xx3213 003214, F/C x33211 034211, F/A x03211 003211, Fsus2 xx3011 003011,
    G 320003 210003, G7 320001 320001, Gmaj7 320002 320001, G6 320000 210000, Gsus4 330013 230014,
    Gsus2 300033 200034, Gadd9 320203 310204, G/B x20003 010003, G/D xx0003 000003, G/F# 220003 120003,
    A x02220 001230, Am x02210 002310, A7 x02020 002030, Am7 x02010 002010, Amaj7 x02120 002130,
    A6 x02222 001111, Am6 x02212 002314, Asus4 x02230 001230, Asus2 x02200 001200, A7sus4 x02030 002030,
    Aadd9 x02420 001320, A5 x022xx 001200, A/C# x42220 031110, A/E 002220 001230, Am/G 302210 402310,
    Am/E 002210 002310, Am/C x32210 042310, Adim x0121x 001320, B7 x21202 021304";

/// Shapes without open strings, which move up the neck to any root.
const GUITAR_MOVABLE: &str = "
    F 133211 134211, Fm 133111 134111, F7 131211 131211, Fm7 131111 131111, Fsus4 133311 123411,
    F7sus4 131311 131411, F5 133xxx 134000, Bb x13331 012341, Bbm x13321 013421, Bb7 x13131 013141,
    Bbm7 x13121 013121, Bbmaj7 x13231 013241, Bbsus4 x13341 012341, Bbsus2 x13311 013411,
    Bb7sus4 x13141 013141, Bb6 x13333 013333, Bb5 x133xx 013400, Bbdim x1232x 012430,
    Bbm7b5 x1212x 013240, B9 x21222 021333, Ebdim7 xx1212 001324, Faug xx3221 004231";

const UKULELE_OPEN: &str = "
    C 0003 0003, Cm 0333 0123, C7 0001 0001, Cmaj7 0002 0002, C6 0000 0000, Csus4 0013 0013, Csus2 0233 0123,
    Cadd9 0203 0102, D 2220 1230, Dm 2210 2310, D7 2223 1112, Dm7 2213 2314, Dsus4 0230 0120, Dsus2 2200 1200,
    Eb 0331 0231, E 4442 2341, Em 0432 0321, E7 1202 1203, Em7 0202 0102, F 2010 2010, Fm 1013 1024,
    F7 2313 2314, Fmaj7 2413 2413, F#m 2120 2130, G 0232 0132, Gm 0231 0231, G7 0212 0213, Gm7 0211 0211,
    Gmaj7 0222 0123, G6 0202 0102, Gsus4 0233 0123, A 2100 2100, Am 2000 2000, A7 0100 0100, Am7 0000 0000,
    Amaj7 1100 1200, Asus4 2200 1200, Ab 5343 3121";

const UKULELE_MOVABLE: &str = "
    Bb 3211 3211, Bbm 3111 3111, Bb7 1211 1211, Bbm7 1111 1111, Db 1114 1114, Db7 1112 1112, Ab7 1323 1324,
    Abm 1342 1342, Ebm 3321 3421, F#7 3424 2314";

const MANDOLIN_OPEN: &str = "
    G 0023 0012, Gm 0013 0013, G7 0021 0021, C 0230 0120, C7 3230 2130, D 2002 1002, Dm 2001 2001,
    D7 2032 1032, A 2245 1134, Am 2230 1120, A7 2243 1132, E 1220 1230, Em 0220 0120, E7 1020 1020, F 5301 4301";

const BANJO_OPEN: &str = "
    G 0000 0000, G7 0003 0003, C 2012 2013, D 0234 0123, D7 0214 0214, Em 2002 2003, Am 2212 2314,
    F 3213 3214, A 2222 1111, E 2102 2103, Dm 3233 2134";

pub struct Row {
    pub name: &'static str,
    pub frets: &'static str,
    pub fingers: &'static str,
    pub movable: bool,
    /// Semitones from the row's name to what the shape sounds on this instrument.
    pub offset: u8,
}

pub fn rows(tuning: &[u8]) -> impl Iterator<Item = Row> {
    let (open, movable, offset) = match tuning {
        t if t == GUITAR => (GUITAR_OPEN, GUITAR_MOVABLE, 0),
        t if t == UKULELE => (UKULELE_OPEN, UKULELE_MOVABLE, 0),
        t if t == BARITONE => (UKULELE_OPEN, UKULELE_MOVABLE, 7),
        t if t == MANDOLIN => (MANDOLIN_OPEN, "", 0),
        t if t == BANJO => (BANJO_OPEN, "", 0),
        _ => ("", "", 0),
    };
    [(open, false), (movable, true)].into_iter().flat_map(move |(table, movable)| {
        table.split(',').filter_map(move |row| {
            let mut words = row.split_whitespace();
            Some(Row { name: words.next()?, frets: words.next()?, fingers: words.next()?, movable, offset })
        })
    })
}
