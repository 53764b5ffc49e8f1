//! The chord shapes that tutors teach. A row is `name frets fingers`, strings from left to right.
//!
//! A fixed row serves the chord it names. A movable row has no open strings and also serves the roots above its own.
//! A fixed row wins, then the movable row that comes to lie nearest the nut.

use std::sync::LazyLock;

use super::chord::{Chord, Sound};
use super::instrument::{BANJO, BARITONE, GUITAR, MANDOLIN, UKULELE};
use super::notation::Notation;
use super::quality::{Quality, Tones};
use super::voicing::{OCTAVE, Shape, essential_tones};

const GUITAR_FIXED: &str = "
    C x32010 032010, D xx0232 000132, E 022100 023100, G 320003 210003, A x02220 001230,
    Dm xx0231 000231, Em 022000 023000, Am x02210 002310,
    C7 x32310 032410, D7 xx0212 000213, E7 020100 020100, G7 320001 320001, A7 x02020 002030, B7 x21202 021304,
    Dm7 xx0211 000211, Em7 020000 020000, Am7 x02010 002010,
    Cmaj7 x32000 032000, Dmaj7 xx0222 000111, Emaj7 021100 031200, Fmaj7 xx3210 003210, Gmaj7 320002 320001,
    Amaj7 x02120 002130,
    Dmmaj7 xx0221 000231, Emmaj7 021000 021000, Ammaj7 x02110 003120,
    C6 x32210 042310, D6 xx0202 000102, Eb6 xx1313 001314, E6 022120 023140, F6 xx3231 003241, G6 320000 210000,
    A6 x02222 001111,
    Dm6 xx0201 000201, Ebm6 xx1312 001312, Em6 022020 012030, Fm6 133131 123141, Am6 x02212 002314,
    Bbm6 x1302x 013020, Bm6 x20102 020103,
    E9 020102 020103, G9 3x0201 300201, A9 x02423 001312, Bb9 x10111 010234,
    Em9 020002 010003, Am9 x02413 002413, Bm9 x20222 010234,
    Cmaj9 x32430 021430, Emaj9 021102 031204, Fmaj9 103010 103020, Gmaj9 3x0202 300102, Amaj9 x02424 001314,
    Cadd9 x32030 021030, Dadd9 x54230 043120, Eadd9 022102 023104, Gadd9 3x0203 200103, Aadd9 x02420 001320,
    Emadd9 024000 013000, Amadd9 x02410 002410,
    Csus2 x30013 030014, Dsus2 xx0230 000130, Esus2 024400 013400, Fsus2 xx3011 003011, Gsus2 300033 200034,
    Asus2 x02200 001200,
    Csus4 x33011 034011, Dsus4 xx0233 000134, Esus4 022200 023400, Gsus4 330013 230014, Asus4 x02230 001230,
    D7sus4 xx0213 000213, E7sus4 020200 020300, G7sus4 330011 340011, A7sus4 x02030 002030,
    E9sus4 020202 010203, A9sus4 x00000 000000, E7b9 020101 030102, D11 xx0010 000010, E11 020202 010203,
    A11 x00000 000000, E13 020120 020130, A13 x02022 001023,
    Ddim xx0131 000131, Fdim xx3101 003102, Adim x0121x 001320,
    Ddim7 xx0101 000102, Adim7 x01212 001324, Bbdim7 x12020 012030,
    Dm7b5 xx0111 000111, Am7b5 x0101x 001020,
    Caug x32110 043120, Daug xx0332 000231, Eaug 032110 043120, Gaug 321003 321004, Aaug x03221 004231,
    Bbaug x10332 010342, Baug x21003 021004,
    D5 xx023x 000130, E5 022xxx 012000, A5 x022xx 001200,

    C/E 032010 032010, Db/F xx3121 003121, D/F# 200232 100243, E/G# 4x2400 301400, F/A x03211 003211,
    G/B x20003 010003, A/C# x42220 041230, Bb/D xx0331 000341,
    C/G 332010 342010, D/A x00232 000132, E/B x22100 023100, G/D xx0003 000003, A/E 002220 001230,
    C/D xx0010 000010, E/F# 2x2100 203100, G/A x00003 000003,
    C/F xx3010 003010, D/G 3x0232 300142, E/A x02100 002100, G/C x30003 020003, A/D xx0220 000120,
    D/B x20232 010243,
    C/Bb x12010 013020, D/C x30232 030142, E/D xx0100 000100, G/F 1x0003 100004, B/A x04442 002341,
    C/B x22010 023010, D/C# x40232 040132, Eb/D xx0343 000132, E/D# xx1100 001200, G/F# 2x0003 100003,
    Bb/A x03331 002341,
    Cm/Eb xx1013 001024, C#m/E xx2120 002130, Em/G 322000 312000, F#m/A x04222 003111, Gm/Bb x10033 010034,
    G#m/B x2110x 031200, Am/C x32210 042310, Bm/D xx0432 000321,
    Dm/A x00231 000231, Em/B x22000 023000, Gm/D xx0333 000111, Am/E 002210 002310,
    C#m/B x22120 023140, Dm/C x30231 030241, Ebm/Db x4434x 023140, Em/D xx0000 000000, Am/G 302210 402310,
    Bm/A x04432 003421,
    Dm/C# x40231 040231, Em/D# xx1000 001000, Am/G# 4x2210 402310,
    Dm/G 3x0231 300241, Em/A x02000 002000, Gm/C x30333 010234, Am/D xx0210 000210,
    C7/E 032310 032410, D7/F# 200212 200314, E7/G# 4x2430 301420, G7/B x20001 020001, A7/C# x42223 031112,
    B7/D# xx1202 001203,
    C7/G 3x2310 302410, D7/A x00212 000213, E7/B x20100 020100, G7/D xx0001 000001, A7/E 002020 002030,
    B7/F# 2x1202 201304, Am7/G 302010 302010, Bm7/A x00202 000102,
    Dsus2/F# 2x0230 100230, Asus2/C# x42200 041200";

const GUITAR_MOVABLE: &str = "
    F 133211 134211, Bb x13331 012341, Fm 133111 134111, Bbm x13321 013421,
    F7 131211 131211, Bb7 x13131 013141, Fm7 131111 131111, Bbm7 x13121 013121,
    F#maj7 2x332x 103420, Bbmaj7 x13231 013241, Fmmaj7 132111 132111, Bbmmaj7 x13221 014231,
    F#6 2x132x 201430, Bb6 x13333 013333, F#m6 2x122x 201340, Cm6 x31213 031214,
    F9 131213 131214, B9 x21222 021333, Fm9 131113 131114, Cm9 x3133x 021340,
    F#maj9 xx4364 002143, Bmaj9 x2132x 021430, Fadd9 xx3213 003214, Dbadd9 x4314x 032140,
    F#sus2 xx4122 004123, Bbsus2 x13311 013411, Fsus4 133311 123411, Bbsus4 x13341 012341,
    F7sus4 131311 131411, Bb7sus4 x13141 013141, F9sus4 131313 121314, G9sus4 3x321x 304210,
    Bb9sus4 x11111 011111, F11 131313 121314, G11 3x321x 304210, Bb11 x11111 011111,
    F#dim 2342xx 123100, Bbdim x1232x 012430, Ebdim xx1242 001243,
    F#dim7 2x121x 201310, Bdim7 x2313x 023140, Ebdim7 xx1212 001324,
    F#m7b5 2x221x 203410, Bbm7b5 x1212x 013240, Ebm7b5 xx1222 001333,
    Faug xx3221 004231, Dbaug x4322x 032110, F5 133xxx 134000, Bb5 x133xx 013400,
    F#6/9 211122 211134, B6/9 x21122 021134, F13 1x123x 102340, Bb13 x13133 012134,
    B7b9 x2121x 021310, B7#9 x2123x 021340, Faug7 1x122x 102340, F#7b5 2x231x 203410,

    Eb/G 3x134x 201340, Ab/C x3111x 031110, F/C x33211 034211, Bb/F 113331 112341,
    Db/Eb xx1121 001121, F/G 3x3211 304211, Ab/Bb x1111x 011110, F/Bb x13211 013211, Bb/Eb xx1331 001341,
    Db/B x23121 024131, F/Eb xx1211 001211, Ab/Gb 2x111x 201110,
    Db/C x33121 034121, F/E xx2211 002311, Ab/G 3x111x 301110,
    Dm/F xx3231 003241, Bbm/Db x4332x 042310, Fm/C x33111 034111, Bbm/F 113321 113421,
    Fm/Eb xx1111 001111, Bbm/Ab 4x332x 402310, Fm7/Eb xx1111 001111, Bb7/F 113131 113141";

/// The ninth chords have no root: see `essential_tones`.
const UKULELE_FIXED: &str = "
    C 0003 0003, D 2220 1230, Eb 0331 0231, E 4442 2341, F 2010 2010, G 0232 0132, A 2100 2100,
    Cm 0333 0123, C#m 1104 1204, Dm 2210 2310, Ebm 3321 3421, Em 0432 0321, Fm 1013 1024, F#m 2120 2130,
    Gm 0231 0231, G#m 1342 1342, Am 2000 2000,
    C7 0001 0001, E7 1202 1203, G7 0212 0213, Ab7 1323 1324, A7 0100 0100,
    C#m7 1102 1203, Em7 0202 0102, Gm7 0211 0211, G#m7 1322 1423, Am7 0000 0000,
    Cmaj7 0002 0002, Emaj7 1302 1302, Gmaj7 0222 0123, Abmaj7 1333 1234, Amaj7 1100 1200, Bbmaj7 3210 3210,
    Bmaj7 4321 4321, Dmmaj7 2214 2314,
    C6 0000 0000, G6 0202 0102, Bb6 0211 0211, B6 1322 1423,
    C#m6 1101 1203, Em6 0102 0102, Gm6 0201 0201, Bbm6 0111 0111,
    C9 0201 0201, Eb9 0111 0111, F#9 1101 1203, A9 0102 0102,
    C#m9 1302 1302, Em9 0222 0123, Fm9 1333 1234, F#m9 1100 1200, Gm9 3210 3210, G#m9 4321 4321, Am9 0002 0002,
    Cadd9 0203 0102, Ebadd9 0311 0311, Eadd9 1422 1423, Fadd9 0010 0010, Aadd9 2102 2103,
    Csus2 0233 0123, Dbsus2 1344 1234, Dsus2 2200 1200, Fsus2 0013 0013, F#sus2 1124 1124, Gsus2 0230 0120,
    Bbsus2 3011 3011, Bsus2 4122 4123,
    Csus4 0013 0013, Dbsus4 1124 1124, Dsus4 0230 0120, Fsus4 3011 3011, F#sus4 4122 4123, Gsus4 0233 0123,
    Absus4 1344 1234, Asus4 2200 1200,
    C7sus4 0011 0011, E7sus4 2202 1203, G7sus4 0213 0213, Ab7sus4 1324 1324, A7sus4 0200 0200,
    C#dim 0104 0104, Ebdim 2320 1320, Edim 0401 0401, Fdim 4542 2431, F#dim 2020 1020, Gdim 0131 0132,
    Bbdim 3101 3102,
    C#dim7 0101 0102, Edim7 0101 0102, Gdim7 0101 0102, Bbdim7 0101 0102,
    C#m7b5 0102 0102, Em7b5 0201 0201, Gm7b5 0111 0111, Bbm7b5 1101 1203,
    Caug 1003 1003, Eaug 1003 1003, Abaug 1003 1003, Dbaug 2110 3120, Faug 2110 3120, Aaug 2110 3120,
    Daug 3221 4231, F#aug 3221 4231, Bbaug 3221 4231, Ebaug 0332 0231, Gaug 0332 0231, Baug 0332 0231,
    C5 0033 0012, E5 4402 3401, F5 x013 0013, F#5 x124 0124, G5 0235 0124, A5 2400 1300";

const UKULELE_MOVABLE: &str = "
    Db 1114 1114, F# 3121 3121, Bb 3211 3211, Bbm 3111 3111,
    Db7 1112 1112, F7 2313 2314, Bb7 1211 1211, Dm7 2213 2314, Fm7 1313 1324, Bbm7 1111 1111,
    Dbmaj7 1113 1113, Fmaj7 2413 2413, Db6 1111 1111, F6 2213 2314, Ab6 1313 1324,
    Dm6 2212 2314, Fm6 1213 1213, G#m6 1312 1312, Bm6 1222 1234,
    Db9 1312 1312, E9 1222 1234, G9 2212 2314, Bb9 1213 1213, Dm9 2413 2413, Bbm9 1113 1113,
    Dbadd9 1314 1314, F#add9 1121 1121, Bbadd9 3213 3214,
    Ebsus2 3311 3411, Absus2 1341 1341, Ebsus4 1341 1341, Bbsus4 3311 3411,
    Db7sus4 1122 1123, F7sus4 3313 2314, Bb7sus4 1311 1311, G#dim 1242 1243, Bdim 4212 4213,
    Ddim7 1212 1324, Fdim7 1212 1324, G#dim7 1212 1324, Bdim7 1212 1324,
    Dm7b5 1213 1213, Fm7b5 1312 1312, G#m7b5 1222 1234, Bm7b5 2212 2314, Db5 1144 1134, Ab5 134x 1340";

const MANDOLIN_FIXED: &str = "
    G 0023 0012, Gm 0013 0013, G7 0021 0021, C 0230 0120, C7 3230 2130, D 2002 1002, Dm 2001 2001,
    D7 2032 1032, A 2245 1134, Am 2230 1120, A7 2243 1132, E 1220 1230, Em 0220 0120, E7 1020 1020, F 5301 4301";

const BANJO_FIXED: &str = "
    G 0000 0000, G7 0003 0003, C 2012 2013, D 0234 0123, D7 0214 0214, Em 2002 2003, Am 2212 2314,
    F 3213 3214, A 2222 1111, E 2102 2103, Dm 3233 2134";

static GUITAR_TABLE: LazyLock<Table> = LazyLock::new(|| Table::parse(GUITAR_FIXED, GUITAR_MOVABLE, GUITAR_HIGHEST));
static UKULELE_TABLE: LazyLock<Table> = LazyLock::new(|| Table::parse(UKULELE_FIXED, UKULELE_MOVABLE, SMALL_HIGHEST));
static MANDOLIN_TABLE: LazyLock<Table> = LazyLock::new(|| Table::parse(MANDOLIN_FIXED, "", SMALL_HIGHEST));
static BANJO_TABLE: LazyLock<Table> = LazyLock::new(|| Table::parse(BANJO_FIXED, "", SMALL_HIGHEST));

/// The highest positions for a movable shape. Further up the neck, a search finds something handier.
const GUITAR_HIGHEST: u8 = 7;
const SMALL_HIGHEST: u8 = 4;

/// A baritone ukulele's shapes are a ukulele's, and sound this many semitones lower.
const BARITONE_DROP: u8 = 5;

struct Table {
    rows: Vec<Row>,
    highest_position: u8,
}

struct Row {
    sound: Sound,
    shape: Shape,
    movable: bool,
}

impl Table {
    fn parse(fixed: &str, movable: &str, highest_position: u8) -> Table {
        let fixed = fixed.split(',').filter_map(|text| Row::parse(text, false));
        let movable = movable.split(',').filter_map(|text| Row::parse(text, true));
        Table { rows: fixed.chain(movable).collect(), highest_position }
    }

    /// The row for `sound`, and by how many frets it must move.
    fn find(&self, sound: Sound) -> Option<(&Row, u8)> {
        let serving = self.rows.iter().filter_map(|row| Some((row, row.shift_to(sound)?)));
        serving
            .filter(|&(row, shift)| !row.movable || row.position() + shift <= self.highest_position)
            .min_by_key(|&(row, shift)| (row.movable, row.position() + shift))
    }
}

impl Row {
    fn parse(text: &str, movable: bool) -> Option<Row> {
        let mut words = text.split_whitespace();
        let sound = Chord::parse(words.next()?, Notation::English)?.sound();
        let frets = words.next()?.chars().map(|c| c.to_digit(10).map(|fret| fret as u8)).collect();
        let fingers = words.next()?.chars().map(|c| (c != '0').then_some(c)).collect();
        Some(Row { sound, shape: Shape { frets, fingers, base: None }, movable })
    }

    fn position(&self) -> u8 {
        self.shape.pressed().min().unwrap_or(0)
    }

    fn shift_to(&self, sound: Sound) -> Option<u8> {
        let shift = (sound.root + OCTAVE - self.sound.root) % OCTAVE;
        let moved = raised(self.sound, shift);
        let same = moved.quality.tones == sound.quality.tones && moved.bass == sound.bass;
        (same && (shift == 0 || self.movable)).then_some(shift)
    }

    fn moved(&self, shift: u8) -> Shape {
        let frets = self.shape.frets.iter().map(|fret| fret.map(|fret| fret + shift)).collect();
        Shape { frets, ..self.shape.clone() }
    }
}

fn raised(sound: Sound, semitones: u8) -> Sound {
    let raise = |pitch: u8| (pitch + semitones) % OCTAVE;
    Sound { root: raise(sound.root), bass: sound.bass.map(raise), ..sound }
}

/// The tuning's table, and by how many semitones its shapes sound lower than their names.
fn table(tuning: &[u8]) -> Option<(&'static Table, u8)> {
    match tuning {
        t if t == GUITAR => Some((&GUITAR_TABLE, 0)),
        t if t == UKULELE => Some((&UKULELE_TABLE, 0)),
        t if t == BARITONE => Some((&UKULELE_TABLE, BARITONE_DROP)),
        t if t == MANDOLIN => Some((&MANDOLIN_TABLE, 0)),
        t if t == BANJO => Some((&BANJO_TABLE, 0)),
        _ => None,
    }
}

/// The same notes as a chord on `root` without a slash: Am/F on F is Fmaj7, and F/G on F is Fadd9.
fn renamed(sound: Sound, root: u8) -> Sound {
    let tones = sound.tones().above(OCTAVE - root);
    Sound { root, quality: Quality { tones, optional: Tones::default() }, bass: None }
}

/// The shape that a tutor gives for `sound`, if the table has one.
pub fn familiar(sound: Sound, tuning: &[u8]) -> Option<Shape> {
    let (table, drop) = table(tuning)?;
    let named = |name: Sound| table.find(raised(name, drop)).map(|(row, shift)| row.moved(shift));
    // A row may leave out a tone that its own name only implies but this one spells out.
    let is_whole = |shape: &Shape| Tones::of(shape.pitches(tuning)).covers(essential_tones(sound, tuning.len()));
    named(sound).filter(is_whole).or_else(|| {
        let bass = sound.bass?;
        // A ukulele has no bass string, so any shape with the right notes will do.
        let has_bass =
            |shape: &Shape| !tuning.is_sorted() || shape.pitches(tuning).min().is_some_and(|low| low % OCTAVE == bass);
        let synonyms = [sound.root, bass].into_iter().filter_map(|root| named(renamed(sound, root)));
        synonyms.filter(has_bass).find(is_whole)
    })
}

#[cfg(test)]
mod tests {
    use super::super::voicing::tests::{ROOTS, assert_fingers_fit, shape, sound, written};
    use super::*;

    const TABLES: [(&[u8], &str, &str); 4] = [
        (&GUITAR, GUITAR_FIXED, GUITAR_MOVABLE),
        (&UKULELE, UKULELE_FIXED, UKULELE_MOVABLE),
        (&MANDOLIN, MANDOLIN_FIXED, ""),
        (&BANJO, BANJO_FIXED, ""),
    ];

    /// Each row with its tuning, its table and its text.
    fn rows() -> Vec<(&'static [u8], &'static Table, &'static Row, &'static str)> {
        let mut rows = Vec::new();
        for (tuning, fixed, movable) in TABLES {
            let table = table(tuning).unwrap().0;
            let texts: Vec<_> = fixed.split(',').chain(movable.split_terminator(',')).map(str::trim).collect();
            assert_eq!(texts.len(), table.rows.len(), "a row does not parse");
            rows.extend(table.rows.iter().zip(texts).map(|(row, text)| (tuning, table, row, text)));
        }
        rows
    }

    fn assert_shapes(instrument: &str, expected: &str) {
        for pair in expected.split(',') {
            let (name, frets) = pair.trim().split_once(' ').unwrap();
            assert_eq!(written(&shape(name, instrument)), frets, "{name} on {instrument}");
        }
    }

    #[test]
    fn every_row_sounds_its_chord() {
        for (tuning, _, row, text) in rows() {
            assert_eq!(text.split_whitespace().count(), 3, "{text}");
            assert_eq!(row.shape.frets.len(), tuning.len(), "{text}");
            let sounding = Tones::of(row.shape.pitches(tuning));
            assert!(row.sound.tones().covers(sounding), "{text} has a foreign tone");
            assert!(sounding.covers(essential_tones(row.sound, tuning.len())), "{text} lacks a tone");
            if tuning == GUITAR {
                let lowest = row.shape.pitches(tuning).min().unwrap();
                assert_eq!(lowest % OCTAVE, row.sound.bass.unwrap_or(row.sound.root), "{text} has the wrong bass");
            }
        }
    }

    #[test]
    fn every_row_can_be_fingered_as_written() {
        for (_, _, row, text) in rows() {
            assert_fingers_fit(&row.shape, text);
            assert!(!row.movable || !row.shape.frets.contains(&Some(0)), "{text} cannot move");
        }
    }

    #[test]
    fn every_row_is_chosen_for_its_own_name() {
        for (_, table, row, text) in rows() {
            let (chosen, _) = table.find(row.sound).unwrap();
            assert!(std::ptr::eq(chosen, row), "{text} is hidden by another row");
        }
    }

    #[test]
    fn the_usual_chords_are_in_the_table_on_every_root() {
        let qualities = "maj m 7 m7 maj7 6 m6 9 m9 add9 2 sus2 sus4 7sus4 dim dim7 m7b5 aug 5";
        let slashes = [("", [2, 4, 5, 7, 9, 10, 11].as_slice()), ("m", &[3, 7, 9, 10])];
        for (index, root) in ROOTS.into_iter().enumerate() {
            let mut names: Vec<_> = qualities.split(' ').map(|quality| format!("{root}{quality}")).collect();
            for name in &names {
                assert!(familiar(sound(name), &UKULELE).is_some(), "{name} on ukulele");
            }
            for (quality, basses) in slashes {
                names.extend(
                    basses.iter().map(|bass| format!("{root}{quality}/{}", ROOTS[(index + bass) % ROOTS.len()])),
                );
            }
            for name in &names {
                assert!(familiar(sound(name), &GUITAR).is_some(), "{name} on guitar");
            }
        }
    }

    #[test]
    fn the_guitar_gets_a_teachers_shapes() {
        assert_shapes(
            "guitar",
            "B/D# x6444x, E/G# 4x2400, Abmaj7 4x554x, F6 xx3231, F9 131213, G/A x00003, Ab6 4x354x, F#/A# 6x467x,
            Eb x68886, C#m x46654, G#m7 464444, D9 x54555, F#9 242324, E2 024400, Bsus x24452, G7sus 330011,
            F#m7b5 2x221x, Cdim7 x3424x, Gdim 3453xx, Gaug 321003, Gm6 3x233x, Dm9 x5355x, Bb5 x133xx, F/G 3x3211,
            A/B x2222x, Bb/C x3333x, Ab/Eb x66544, D/C x30232, Bm/A x04432, Dm/F xx3231, Am/F# 2x221x, Am7/D x55555",
        );
    }

    #[test]
    fn the_ukulele_gets_a_teachers_shapes() {
        assert_shapes(
            "ukulele",
            "F6 2213, A6 2424, G7sus 0213, D9 2423, G9 2212, F9 2333, A2 2452, Esus 2452, Eb6 3333, Ab6 1313,
            Abmaj7 1333, Bbmaj7 3210, C#m 1104, F#m7 2424, C#m7 1102, B7 2322, Fm9 1333, Gadd9 2232, Bdim 4212,
            Cdim7 2323, Bm7b5 2212, Gaug 0332, D/F# 2220, G/B 0232, F/G 0010, Am/G 0000, C/B 0002, Cmaj9 0202",
        );
    }

    #[test]
    fn the_baritone_ukulele_has_the_same_shapes_a_fourth_lower() {
        assert_shapes("baritone-ukulele", "C 2010, D 0232, C6 2213, E6 2424, A9 2423");
    }
}
