//! The kinds of text on a page. Each has a `font`, a `size` and a `colour`.

use std::sync::Arc;

use crate::colour::Colour;

/// `None` takes the value of the role's parent.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct TextStyle {
    pub font: Option<Arc<str>>,
    pub size: Option<f32>,
    pub colour: Option<Colour>,
}

macro_rules! roles {
    ($($role:ident $name:literal $parent:ident $doc:literal)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Role { $(#[doc = $doc] $role),* }

        impl Role {
            /// Each role with its name, its parent and what it is for.
            pub const ALL: &[(Role, &str, Role, &str)] = &[$((Role::$role, $name, Role::$parent, $doc)),*];
        }
    };
}

roles! {
    Lyrics "lyrics" Lyrics "The words of a song"
    Chorus "chorus" Lyrics "The words of a chorus"
    Translation "translation" Lyrics "A translation set under the first language"
    Chord "chord" Lyrics "Chords"
    Annotation "annotation" Chord "What stands on the chord row but is no chord"
    Title "title" Lyrics "The title of a song"
    Subtitle "subtitle" Lyrics "Subtitles and other titles"
    Number "number" Title "The number of a song in a book"
    Credits "credits" Lyrics "Authors, under the title"
    Facts "facts" Credits "Key, capo, time and tempo, under the title"
    Label "label" Lyrics "Names of sections, and cues to repeat them"
    VerseNumber "verse_number" Label "Verse numbers in the margin"
    Comment "comment" Lyrics "`{comment}` and `{highlight}`"
    CommentItalic "comment_italic" Comment "`{comment_italic}`, and a book's note on a song"
    CommentBox "comment_box" Comment "`{comment_box}`"
    Tab "tab" Lyrics "Tablature"
    Grid "grid" Chord "Chord grids"
    Diagram "diagrams" Chord "The name over a chord diagram"
    Copyright "copyright" Credits "The small print under a song"
    Text "text" Lyrics "Prose, text blocks and `%%text`"
    Speaker "speaker" Text "Who speaks, in the margin of a book's prose"
    ProseTitle "prose_title" Title "The title of prose among the songs"
    SetTitle "set_title" Title "The title of a set of tunes"
    TuneTitle "tune_title" Title "The title of a tune"
    TuneSubtitle "tune_subtitle" Subtitle "A tune's other titles"
    Composer "composer" Lyrics "Composer and origin"
    Part "part" Lyrics "`P:` parts"
    Tempo "tempo" Lyrics "Tempo marks"
    StaffChord "staff_chord" Chord "Chord symbols over a staff"
    StaffText "staff_text" Lyrics "Annotations and words such as *Fine* at a staff"
    Syllable "syllable" Lyrics "`w:` lyrics under notes"
    Fingering "fingering" Lyrics "Frets, fingers and note names under notes"
    Words "words" Lyrics "`W:` verses under a tune"
    Info "info" Lyrics "Other ABC fields"
    BarNumber "bar_number" StaffText "Bar numbers"
    Ending "ending" Lyrics "The numbers of endings"
    VoiceName "voice_name" Lyrics "Names of voices"
    Font1 "font1" Text "`$1` in ABC text"
    Font2 "font2" Text "`$2` in ABC text"
    Font3 "font3" Text "`$3` in ABC text"
    Font4 "font4" Text "`$4` in ABC text"
    Footer "footer" Lyrics "The running foot"
    Header "header" Footer "The running head, and a song's title on its later pages"
    Cover "cover" Title "The title on the cover"
    CoverText "cover_text" Subtitle "Other text on the cover"
    Heading "heading" Title "Headings of sections, prose, contents and indexes"
    Contents "contents" Lyrics "Entries in the contents and indexes"
    Group "group" Label "Letters and other headings within contents and indexes"
}

impl Role {
    pub fn named(name: &str) -> Option<Role> {
        Role::ALL.iter().find(|row| row.1 == name).map(|row| row.0)
    }

    pub fn name(self) -> &'static str {
        Role::ALL[self as usize].1
    }

    /// The role itself, then those it inherits from.
    pub fn lineage(self) -> impl Iterator<Item = Role> {
        std::iter::successors(Some(self), |&role| Some(Role::ALL[role as usize].2).filter(|&parent| parent != role))
    }
}
