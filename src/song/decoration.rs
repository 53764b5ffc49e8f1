//! The decorations of notes and bar lines. Adding one is adding a row.

/// Glyphs are SMuFL code points; a pair is the forms for above and below the note.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    /// Close to the head, within the staff if there is room.
    Articulation(char, char),
    /// On the side of the head, outside the staff and any slur.
    Accent(char, char),
    /// Over the staff; under it for a lower voice.
    Ornament(char, char),
    /// An ornament with a line through it.
    Struck(char),
    Below(char),
    /// Over the staff and all that belongs to the notes.
    Navigation(char),
    Words(&'static str),
    DaCoda,
    Dynamic(char),
    Roll,
    Arpeggio,
    Slide,
    Breath,
    /// A line down from the top of the staff, so many half spaces long.
    Phrase(u8),
    /// Strokes through the stem.
    Tremolo(char),
    Start(Spanner),
    End(Spanner),
    Invisible,
    /// Changes the head that it stands before, or all those of a chord.
    Head(HeadSign),
    Stemless,
    /// So many strokes between the note before and this one.
    TremoloFrom(u8),
    /// Only so many beams join it to the note before.
    BeamBreak(u8),
    /// Under all else, on one line.
    Pedal(char),
    /// Stands on a rest, and is drawn in its place: play the last beat again, or so many bars.
    Simile(u8),
    /// The bracket of an ending stops at this bar line.
    EndsBracket,
    /// The staff's lines are left out along this spacer.
    StaffBreak,
}

impl Sign {
    /// Whether it says where the music goes on.
    pub fn is_navigation(self) -> bool {
        matches!(self, Sign::Navigation(_) | Sign::Words(_) | Sign::DaCoda)
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum HeadShape {
    #[default]
    Round,
    Cross,
    CircledCross,
    Slash,
    Diamond,
    Triangle,
}

impl HeadShape {
    pub fn named(name: &str) -> Option<HeadShape> {
        Some(match name.trim_end_matches(['-', '+']) {
            "normal" => HeadShape::Round,
            "x" | "cross" => HeadShape::Cross,
            "circle-x" => HeadShape::CircledCross,
            "rhythm" | "slash" => HeadShape::Slash,
            "harmonic" | "diamond" => HeadShape::Diamond,
            "triangle" => HeadShape::Triangle,
            _ => return None,
        })
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum AccidentalLook {
    #[default]
    Plain,
    /// In parentheses.
    Courtesy,
    /// Small, over the note.
    Editorial,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HeadSign {
    Shape(HeadShape),
    Small,
    Accidental(AccidentalLook),
}

/// A sign that runs from one note to a later one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Spanner {
    Crescendo,
    Diminuendo,
    Trill,
    Glissando,
    /// So many octaves higher than written.
    Octave(i8),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Decoration {
    pub names: &'static [&'static str],
    pub sign: Sign,
}

const fn row(names: &'static [&'static str], sign: Sign) -> Decoration {
    Decoration { names, sign }
}

const fn ornament(names: &'static [&'static str], glyph: char) -> Decoration {
    row(names, Sign::Ornament(glyph, glyph))
}

pub static DECORATIONS: &[Decoration] = &[
    row(&["staccato", "dot"], Sign::Articulation('\u{e4a2}', '\u{e4a3}')),
    row(&["roll"], Sign::Roll),
    ornament(&["trill", "tr"], '\u{e566}'),
    row(&["tenuto"], Sign::Articulation('\u{e4a4}', '\u{e4a5}')),
    row(&["wedge"], Sign::Accent('\u{e4a8}', '\u{e4a9}')),
    row(&["accent", ">", "emphasis"], Sign::Accent('\u{e4a0}', '\u{e4a1}')),
    row(&["marcato", "^"], Sign::Ornament('\u{e4ac}', '\u{e4ad}')),
    row(&["fermata", "ferm", "hold"], Sign::Ornament('\u{e4c0}', '\u{e4c1}')),
    row(&["invertedfermata"], Sign::Below('\u{e4c1}')),
    ornament(&["lowermordent", "mordent"], '\u{e56d}'),
    ornament(&["uppermordent", "pralltriller"], '\u{e56c}'),
    ornament(&["turn"], '\u{e567}'),
    ornament(&["invertedturn"], '\u{e568}'),
    ornament(&["turnx"], '\u{e569}'),
    row(&["invertedturnx"], Sign::Struck('\u{e568}')),
    ornament(&["upbow"], '\u{e612}'),
    ornament(&["downbow"], '\u{e610}'),
    ornament(&["open"], '\u{e614}'),
    ornament(&["thumb"], '\u{e624}'),
    ornament(&["snap"], '\u{e631}'),
    ornament(&["plus", "+"], '\u{e633}'),
    ornament(&["0"], '\u{ed10}'),
    ornament(&["1"], '\u{ed11}'),
    ornament(&["2"], '\u{ed12}'),
    ornament(&["3"], '\u{ed13}'),
    ornament(&["4"], '\u{ed14}'),
    ornament(&["5"], '\u{ed15}'),
    row(&["arpeggio"], Sign::Arpeggio),
    row(&["slide"], Sign::Slide),
    row(&["breath"], Sign::Breath),
    row(&["shortphrase"], Sign::Phrase(2)),
    row(&["mediumphrase"], Sign::Phrase(4)),
    row(&["longphrase"], Sign::Phrase(6)),
    row(&["/"], Sign::Tremolo('\u{e220}')),
    row(&["//"], Sign::Tremolo('\u{e221}')),
    row(&["///"], Sign::Tremolo('\u{e222}')),
    row(&["pppp"], Sign::Dynamic('\u{e529}')),
    row(&["ppp"], Sign::Dynamic('\u{e52a}')),
    row(&["pp"], Sign::Dynamic('\u{e52b}')),
    row(&["p"], Sign::Dynamic('\u{e520}')),
    row(&["mp"], Sign::Dynamic('\u{e52c}')),
    row(&["mf"], Sign::Dynamic('\u{e52d}')),
    row(&["f"], Sign::Dynamic('\u{e522}')),
    row(&["ff"], Sign::Dynamic('\u{e52f}')),
    row(&["fff"], Sign::Dynamic('\u{e530}')),
    row(&["ffff"], Sign::Dynamic('\u{e531}')),
    row(&["fp"], Sign::Dynamic('\u{e534}')),
    row(&["sf"], Sign::Dynamic('\u{e536}')),
    row(&["sfz"], Sign::Dynamic('\u{e539}')),
    row(&["crescendo(", "<("], Sign::Start(Spanner::Crescendo)),
    row(&["crescendo)", "<)"], Sign::End(Spanner::Crescendo)),
    row(&["diminuendo(", ">("], Sign::Start(Spanner::Diminuendo)),
    row(&["diminuendo)", ">)"], Sign::End(Spanner::Diminuendo)),
    row(&["trill("], Sign::Start(Spanner::Trill)),
    row(&["trill)"], Sign::End(Spanner::Trill)),
    row(&["segno"], Sign::Navigation('\u{e047}')),
    row(&["coda"], Sign::Navigation('\u{e048}')),
    // The corners that mark an organist's introduction in hymnals.
    row(&["sintro"], Sign::Ornament('\u{e862}', '\u{e862}')),
    row(&["eintro"], Sign::Ornament('\u{e863}', '\u{e863}')),
    row(&["dacoda"], Sign::DaCoda),
    row(&["D.S."], Sign::Words("D.S.")),
    row(&["D.C."], Sign::Words("D.C.")),
    row(&["D.S.alcoda"], Sign::Words("D.S. al Coda")),
    row(&["D.C.alcoda"], Sign::Words("D.C. al Coda")),
    row(&["D.S.alfine"], Sign::Words("D.S. al Fine")),
    row(&["D.C.alfine"], Sign::Words("D.C. al Fine")),
    row(&["dacapo"], Sign::Words("Da Capo")),
    row(&["fine"], Sign::Words("Fine")),
    row(&["rit", "rit."], Sign::Words("rit.")),
    row(&["rall", "rall."], Sign::Words("rall.")),
    row(&["style=normal"], Sign::Head(HeadSign::Shape(HeadShape::Round))),
    row(&["style=x", "head-x"], Sign::Head(HeadSign::Shape(HeadShape::Cross))),
    row(&["style=circle-x"], Sign::Head(HeadSign::Shape(HeadShape::CircledCross))),
    row(&["style=triangle"], Sign::Head(HeadSign::Shape(HeadShape::Triangle))),
    row(&["style=rhythm", "style=slash"], Sign::Head(HeadSign::Shape(HeadShape::Slash))),
    row(&["style=harmonic", "style=diamond"], Sign::Head(HeadSign::Shape(HeadShape::Diamond))),
    row(&["small", "cue", "head-small", "head-shd"], Sign::Head(HeadSign::Small)),
    row(&["courtesy"], Sign::Head(HeadSign::Accidental(AccidentalLook::Courtesy))),
    row(&["editorial"], Sign::Head(HeadSign::Accidental(AccidentalLook::Editorial))),
    row(&["stemless"], Sign::Stemless),
    row(&["trem1"], Sign::TremoloFrom(1)),
    row(&["trem2"], Sign::TremoloFrom(2)),
    row(&["trem3"], Sign::TremoloFrom(3)),
    row(&["trem4"], Sign::TremoloFrom(4)),
    row(&["beambr1"], Sign::BeamBreak(1)),
    row(&["beambr2"], Sign::BeamBreak(2)),
    row(&["ped", "ped("], Sign::Pedal('\u{e650}')),
    row(&["ped-up", "ped)"], Sign::Pedal('\u{e655}')),
    row(&["-(", "~(", "glissando("], Sign::Start(Spanner::Glissando)),
    row(&["-)", "~)", "glissando)"], Sign::End(Spanner::Glissando)),
    row(&["8va("], Sign::Start(Spanner::Octave(1))),
    row(&["8va)"], Sign::End(Spanner::Octave(1))),
    row(&["8vb("], Sign::Start(Spanner::Octave(-1))),
    row(&["8vb)"], Sign::End(Spanner::Octave(-1))),
    row(&["15ma("], Sign::Start(Spanner::Octave(2))),
    row(&["15ma)"], Sign::End(Spanner::Octave(2))),
    row(&["15mb("], Sign::Start(Spanner::Octave(-2))),
    row(&["15mb)"], Sign::End(Spanner::Octave(-2))),
    row(&["rbstop", "rbend"], Sign::EndsBracket),
    row(&["fz"], Sign::Dynamic('\u{e535}')),
    row(&["sfp"], Sign::Dynamic('\u{e537}')),
    row(&["rfz"], Sign::Dynamic('\u{e53d}')),
    row(&["invisible"], Sign::Invisible),
];

/// Signs that directives put in the music. For a beat, a bar and two bars:
pub static SIMILES: [Decoration; 3] = [row(&[], Sign::Simile(0)), row(&[], Sign::Simile(1)), row(&[], Sign::Simile(2))];
pub static STAFF_BREAK: Decoration = row(&[], Sign::StaffBreak);

/// In any letter case, and with or without spaces.
pub fn named(name: &str) -> Option<&'static Decoration> {
    let exact = DECORATIONS.iter().find(|decoration| decoration.names.contains(&name));
    exact.or_else(|| {
        // In old files `+F+` is a chord.
        let name =
            Some(name.replace(' ', "")).filter(|name| !name.chars().all(|c| matches!(c, 'A'..='G' | 'a'..='g')))?;
        DECORATIONS.iter().find(|decoration| decoration.names.iter().any(|known| known.eq_ignore_ascii_case(&name)))
    })
}
