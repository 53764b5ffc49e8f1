//! Every setting: its key, type, bounds and meaning. The defaults are in `styles/default.toml`.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::kinds::*;
use super::roles::TextStyle;
use super::values::*;
use crate::colour::Colour;
use crate::theory::chord::Sound;
use crate::theory::definition::Definition;
use crate::theory::notation::Notation;

type Text = Arc<str>;

#[derive(Debug, Clone, PartialEq)]
pub struct LibraryShape {
    pub(super) instrument: String,
    /// `None` if its name is no chord's.
    pub sound: Option<Sound>,
    pub chord: Definition,
}

macro_rules! settings {
    ($($section:ident: $struct:ident { $($key:ident: $type:ty = $kind:expr, $doc:literal;)* })*) => {
        $(
            #[derive(Debug, Clone, Default, PartialEq)]
            pub struct $struct { $(#[doc = $doc] pub $key: $type,)* }
        )*

        #[derive(Debug, Clone, Default, PartialEq)]
        pub struct Style {
            $(pub $section: $struct,)*
            pub(super) texts: Vec<TextStyle>,
            /// The tables whose keys the user chooses: `labels`, `tags` and `instruments`.
            pub(super) open: Arc<BTreeMap<String, String>>,
            pub(super) shapes: Arc<Vec<LibraryShape>>,
            /// The paper is not just the default.
            pub(super) has_chosen_paper: bool,
            /// Keys set by flags or a book's entry, which a song's directives must not change.
            pub(super) pinned: Vec<Arc<str>>,
        }

        /// For each section, an enum of its keys with their values. They are spelt as in a stylesheet.
        #[allow(non_camel_case_types)]
        pub mod keys {
            use super::*;

            $(
                #[derive(Debug, Clone, PartialEq)]
                pub enum $section { $($key(Value<$type>),)* }
            )*
        }

        /// One key of the table with a value of its type.
        #[derive(Debug, Clone, PartialEq)]
        #[allow(non_camel_case_types)]
        pub enum Entry { $($section(keys::$section),)* }

        impl Entry {
            /// `None` for an unknown key; an error says what was expected.
            pub(super) fn read(section: &str, key: &str, text: &str) -> Option<Result<Entry, String>> {
                match section {
                    $(stringify!($section) => match key {
                        $(stringify!($key) => Some(read(&$kind, text).map(keys::$section::$key).map(Entry::$section)),)*
                        _ => None,
                    },)*
                    _ => None,
                }
            }

            pub(super) fn key(&self) -> &'static str {
                match self {
                    $($(Entry::$section(keys::$section::$key(_)) => concat!(stringify!($section), ".", stringify!($key)),)*)*
                }
            }

            pub(super) fn apply(&self, style: &mut Style) -> Result<(), String> {
                match self {
                    $($(Entry::$section(keys::$section::$key(value)) => assign(&mut style.$section.$key, &$kind, value),)*)*
                }
            }
        }

        impl Style {
            /// Each key with what it takes and what it means.
            pub(super) fn table() -> Vec<(&'static str, String, &'static str)> {
                vec![$($((concat!(stringify!($section), ".", stringify!($key)), Kind::<$type>::expected(&$kind), $doc),)*)*]
            }
        }
    };
}

settings! {
    page: PageStyle {
        paper: Paper = PAPER, "Paper size; bare numbers are millimetres";
        landscape: bool = SWITCH, "Turn the paper";
        margin_top: f32 = GAP, "Top margin; the running head lies in it";
        margin_bottom: f32 = GAP, "Bottom margin; the running foot lies in it";
        margin_left: f32 = GAP, "Left margin; the inner one when two-sided";
        margin_right: f32 = GAP, "Right margin; the outer one when two-sided";
        gutter: f32 = GAP, "Added to the inner margin when two-sided";
        columns: usize = Whole(1, 8), "Columns: of the book where all songs share pages, else of each song";
        column_gap: f32 = GAP, "Space between columns";
        two_sided: bool = SWITCH, "Mirror the margins and keep two-page songs on facing pages";
        share: Sharing = choice::<Sharing>(), "Which songs may share a page";
        song_gap: f32 = GAP, "Space between songs on one page";
        move_songs: usize = Whole(0, 30), "How many places a song may move to fill a gap; it keeps its number";
        flex: f32 = Factor(0.0, 1.0), "The share of each vertical gap that may go when that saves a page";
        repeat_chorus: bool = SWITCH, "Print the chorus again after a page turn";
        run_on: bool = SWITCH, "Let songs that share pages run on from column to column, as in a hymnal";
    }
    print: PrintStyle {
        booklet: bool = SWITCH, "Impose two pages a side for folding and stapling";
        signature: usize = SIGNATURE, "Pages in each folded gathering; 0 for a single one";
        per_sheet: usize = PER_SHEET, "Pages reduced onto each sheet";
        black_only: bool = SWITCH, "Print all text and lines in black and shade nothing, for the photocopier; images stay as they are";
        resolution: f32 = Factor(20.0, 600.0), "Dots per inch of PNG output";
    }
    header: HeaderStyle {
        left: Text = TEXT, "Running head; see [Running heads](#running-heads)";
        centre: Text = TEXT, "Its middle";
        right: Text = TEXT, "Its right; left and right change places on left-hand pages";
        gap: f32 = GAP, "Space under the running head, and under a repeated title";
    }
    footer: FooterStyle {
        left: Text = TEXT, "Running foot, like the head";
        centre: Text = TEXT, "Its middle";
        right: Text = TEXT, "Its right";
        gap: f32 = GAP, "Space over the running foot";
    }
    fonts: FontStyle {
        serif: Text = TEXT, "The family that the font name `serif` stands for";
        sans: Text = TEXT, "The family for `sans`";
        mono: Text = TEXT, "The family for `mono`";
        fallback: Text = TEXT, "Fonts to try first for a missing character, separated by commas";
    }
    song: SongStyle {
        scale: f32 = Factor(0.1, 5.0), "Enlarges everything in a song";
        fit: bool = SWITCH, "Put each song on one page, in the largest type that allows";
        fit_least: f32 = SIZE, "The least size of lyrics that fitting may use";
        fit_most: f32 = SIZE, "The greatest";
        fit_cues: f32 = GAP, "Rather than go under this size, fitting prints cues for repeated stanzas; 0 for never";
        fit_columns: usize = Whole(1, 4), "The most columns that fitting may use";
        spill_to_columns: bool = SWITCH, "Set a song of short lines in two columns where that saves a page";
        tighten: f32 = Factor(0.0, 0.3), "How much smaller a song may be set rather than spill a few lines onto another page";
        formatting: bool = SWITCH, "Obey the songs' own formatting directives";
        left_margin: f32 = GAP, "A wider margin for this song, from the edge of the paper";
        right_margin: f32 = GAP, "The same on the right";
        continued: Text = TEXT, "The line that starts a song's later pages; takes `{title}`";
    }
    title: TitleStyle {
        align: Align = choice::<Align>(), "Where a song's title stands";
        gap: f32 = GAP, "Space under the heading";
        rule: f32 = RULE, "Thickness of the line under the heading";
        rule_colour: Colour = COLOUR, "Its colour";
        line_spacing: f32 = Factor(0.8, 3.0), "Line spacing within headings";
        credits: CreditPlace = choice::<CreditPlace>(), "Authors stand under the title, or in the small print with the tune's name and metre";
        number: NumberPlace = choice::<NumberPlace>(), "The song's number stands at the left, or at the outer edge of facing pages";
    }
    lyrics: LyricStyle {
        line_spacing: f32 = Factor(0.8, 4.0), "Line spacing, as a multiple of the size";
        verse_gap: f32 = GAP, "Space between verses";
        wrap_indent: f32 = GAP, "Indent of the rest of a long line";
        number_indent: f32 = GAP, "The margin that verse numbers hang in";
        number_verses: Toggle = choice::<Toggle>(), "Give all verses hanging numbers, in place of labels and typed numbers; `auto` does where verses are chosen";
        centred: bool = SWITCH, "Centre a song of words alone on its longest line";
    }
    chord: ChordStyle {
        position: ChordPlace = choice::<ChordPlace>(), "Over the words, or among them";
        inline: Text = TEXT, "How a chord among the words is written; `{}` is the chord";
        gap: f32 = GAP, "Least space between two chords";
        line_spacing: f32 = Factor(0.8, 4.0), "Height of the chord row, as a multiple of its size";
    }
    label: LabelStyle {
        position: LabelPlace = choice::<LabelPlace>(), "Over its section, or beside the first line";
        margin: f32 = GAP, "The widest that the margin for labels may be; a longer label stands over its section";
    }
    chorus: ChorusStyle {
        indent: f32 = GAP, "Indent of a chorus";
        bar: f32 = RULE, "Thickness of the bar beside it";
        bar_colour: Colour = COLOUR, "Its colour";
        recall: Recall = choice::<Recall>(), "What `{chorus}` prints";
    }
    comment: CommentStyle {
        background: Colour = COLOUR, "Behind `{comment}`";
        highlight: Colour = COLOUR, "Behind `{highlight}`";
        italic_background: Colour = COLOUR, "Behind `{comment_italic}`";
        border: f32 = RULE, "Thickness of the box of `{comment_box}`";
        padding: f32 = GAP, "Space between a comment and its edge";
        gap: f32 = GAP, "Space over and under a comment";
        labels: bool = SWITCH, "Print a comment such as `Verse 1` as the label of its section";
    }
    tab: TabStyle {
        least_size: f32 = SIZE, "Wide tablature shrinks to this size, then wraps at bar lines";
        line_spacing: f32 = Factor(0.8, 4.0), "Line spacing";
    }
    grid: GridStyle {
        line: f32 = RULE, "Thickness of bar lines";
        line_colour: Colour = COLOUR, "Their colour";
        line_spacing: f32 = Factor(1.0, 5.0), "Height of a row, as a multiple of the size";
        bars: usize = Whole(0, 16), "Bars in a row of a tune's chart; 0 for eight where they fit, else four";
    }
    diagrams: DiagramStyle {
        position: DiagramPlace = choice::<DiagramPlace>(), "`bottom` is that of the first page, `end` of the last; `auto` is `bottom`, or `side` where that saves a page";
        string_gap: f32 = Length(2.0, 40.0), "Space between strings, which sets the size of a diagram";
        gap: f32 = GAP, "Space around diagrams";
        line: f32 = RULE, "Thickness of strings and frets";
        ink: Colour = COLOUR, "Colour of strings, frets and dots";
        fingers: bool = SWITCH, "Show finger numbers";
        left_handed: bool = SWITCH, "Mirror the strings";
        known: Vec<Sound> = CHORDS, "Chords that the players know, whose diagrams are left out";
    }
    copyright: CopyrightStyle {
        ccli_licence: Text = TEXT, "The church's CCLI licence number, printed under each song";
        gap: f32 = GAP, "Space over the small print";
    }
    text: ProseStyle {
        line_spacing: f32 = Factor(0.5, 4.0), "Line spacing of prose and of `W:` verses";
        paragraph_gap: f32 = Factor(0.0, 4.0), "Space between paragraphs, in lines";
        gap: f32 = GAP, "Space around text, images and rules in a song";
    }
    tune: TuneStyle {
        fields: Fields = FieldLetters, "The fields that are printed";
        align: Align = choice::<Align>(), "Where a tune's title stands";
        title_format: Text = TEXT, "The heading's layout, as in `%%titleformat`";
        trim_title: bool = SWITCH, "Print `Miller, The` as `The Miller`";
        free_text: bool = SWITCH, "Print the free text between the tunes of a file";
        curly_quotes: bool = SWITCH, "Set straight quotes and apostrophes in titles and lyrics as curly ones";
        info_line: bool = SWITCH, "Print rhythm and origin on one line";
        top_gap: f32 = GAP, "Space over a tune that follows another";
        title_gap: f32 = GAP, "Space over the title";
        subtitle_gap: f32 = GAP, "Space over each subtitle";
        composer_gap: f32 = GAP, "Space over the composer";
        music_gap: f32 = GAP, "Space over the first staff";
        words_gap: f32 = GAP, "Space over `W:` verses";
        info_gap: f32 = GAP, "Space over the fields under a tune";
        split: bool = SWITCH, "Let a tune start in the rest of a page and run over";
        set_gap: f32 = GAP, "Space under the title of a set, and between its tunes";
    }
    staff: StaffStyle {
        size: f32 = Length(6.0, 100.0), "Height of a five-line staff";
        colour: Colour = COLOUR, "Colour of the music";
        gap: f32 = GAP, "Space from the last line of a system to the first of the next";
        inner_gap: f32 = GAP, "The same between the staves of a system";
        clearance: f32 = GAP, "Least space between the ink of two staves";
        indent: f32 = GAP, "Indent of the first system";
        spacing: f32 = Factor(1.5, 12.0), "Natural width of a quarter note, in staff spaces";
        shrink: f32 = Factor(0.0, 1.0), "The share of that width that may go before a line is overfull";
        squeeze: f32 = Factor(0.0, 0.5), "How much smaller a tune with lyrics may be set to keep its source's lines";
        stretch: bool = SWITCH, "Stretch systems to the full width";
        stretch_last: f32 = Factor(0.0, 1.0), "Stretch the last system when it lacks no more than this share";
        auto_breaks: bool = SWITCH, "Ignore the source's line breaks";
        reflow: bool = SWITCH, "Where a line is overfull, break the whole tune anew rather than only that line";
        bars_per_line: u32 = Whole(0, 100), "Break after so many bars; 0 for no rule";
        bar_numbers: i32 = Whole(-1, 1000), "Number every so many bars; 0 for each system, -1 for none";
        bar_number_box: bool = SWITCH, "Box the bar numbers";
        chord_box: bool = SWITCH, "Box the chord symbols";
        chords_below: bool = SWITCH, "Put chord symbols under the staff";
        part_box: bool = SWITCH, "Frame the names of parts";
        free_chords: bool = SWITCH, "Print `#` and `b` in chord symbols as typed";
        grace_slurs: bool = SWITCH, "Slur grace notes to their note";
        flat_beams: bool = SWITCH, "Make all beams level";
        auto_clef: bool = SWITCH, "Give a low staff the bass clef, where it names no clef";
        resting_staves: bool = SWITCH, "Print a staff of a score also in systems where it only rests";
        dynamics: Side = choice::<Side>(), "`auto` is below, or above where there are lyrics";
        lyrics_above: bool = SWITCH, "Put lyrics over the staff";
        ornaments: Side = choice::<Side>(), "Where ornaments and fingerings go; `auto` is above, or on a voice's own side";
        lyric_gap: f32 = GAP, "Least space between a staff and its lyrics";
        lyric_spacing: f32 = Factor(0.8, 3.0), "Line spacing of verses";
        number_verses: bool = SWITCH, "Repeat verse numbers on every system";
        part_gap: f32 = GAP, "Space under parts and tempo marks";
        least_size: f32 = GAP, "No staff is made smaller than this to save a line or a page";
    }
    arrange: ArrangeStyle {
        transpose: i32 = Whole(-48, 48), "Semitones up or down";
        key: Text = KEY, "The key to sound in";
        capo: Capo = CAPO, "The capo's fret; the sounding key stays";
        both_rows: bool = SWITCH, "With a capo, print the sounding chords over the shapes";
        notation: Option<Notation> = NOTATION, "Note names to print; `auto` keeps the song's";
        source_notation: Option<Notation> = NOTATION, "Note names in the source; `auto` knows H and Do-Re-Mi";
        minor_tonic: MinorTonic = choice::<MinorTonic>(), "The degree of a minor key's home chord in Nashville and Roman numbers";
        instrument: Text = TEXT, "An instrument or a tuning; `auto` is guitar, or ukulele if the song defines four-string chords";
        lyrics_only: bool = SWITCH, "Drop chords, diagrams, tablature and grids, and the music of a tune that has words";
        lang: Text = TEXT, "The languages to print, separated by commas; empty for all";
        translations: Translations = choice::<Translations>(), "How several languages are set";
        verse_order: VerseOrder = choice::<VerseOrder>(), "How a song's verse order is followed";
        selectors: Text = TEXT, "Names that select directives such as `{comment-alto}`, separated by commas";
        verses: Text = TEXT, "The verses to print, such as `1,3` or `1,c,b1`; empty for all";
        melody_only: bool = SWITCH, "Keep only the top voice of a score, with its words and the chords";
        tab: Text = TEXT, "Fingerings or tablature under the notes: see [Tunebooks](tunebooks.md)";
        tab_only: bool = SWITCH, "Print tablature with stems, in place of the notes";
        voices: Text = TEXT, "The voices of a score to print as a part, by `V:` or name, separated by commas; empty for all";
        pitched_in: PitchedIn = choice::<PitchedIn>(), "Write notes and chords for a transposing instrument, on top of any `key`";
        clef: ClefChoice = choice::<ClefChoice>(), "Print tunes in this clef, in the octave that suits it";
        chords_only: bool = SWITCH, "Print a tune as a chart of bars, and a chord sheet without its words";
    }
    source: SourceStyle {
        encoding: Option<&'static encoding_rs::Encoding> = ENCODING, "For songs that are not Unicode";
        abc: Strictness = choice::<Strictness>(), "How ABC is read; `auto` goes by its version line";
        expand_macros: bool = SWITCH, "Print what `m:` macros stand for";
        as_typed: bool = SWITCH, "Leave numbers in titles, numbers and labels in named verses, and `Author Unknown`";
    }
    book: BookStyle {
        title: Text = TEXT, "The book's title; it brings a cover";
        subtitle: Text = TEXT, "Under the title on the cover";
        author: Text = TEXT, "On the cover and in the PDF's properties";
        language: Text = TEXT, "Sorts the indexes, and labels songs that name no language";
        articles: Text = TEXT, "Leading words that sorting ignores, separated by commas; `auto` goes by the language";
        sort: Sort = choice::<Sort>(), "Order of the songs in each section";
        select: Text = TEXT, "Conditions such as `rhythm=jig`, separated by `;`";
        numbering: Numbering = choice::<Numbering>(), "`auto` is `running` where there is a title, else `none`";
        first_number: u32 = Whole(0, 1_000_000), "Where running numbers start";
        contents: Toggle = choice::<Toggle>(), "`auto` prints contents where there is a title";
        indexes: Vec<Index> = choices::<Index>(), "The indexes at the back";
        index_columns: usize = Whole(1, 4), "Columns of an index, and of long contents";
        line_spacing: f32 = Factor(0.8, 3.0), "Line spacing of contents and indexes";
        heading_gap: f32 = GAP, "Space under the book's headings";
        licence: Text = TEXT, "A line that is printed once, after the last song or with the acknowledgements";
        acknowledgements: bool = SWITCH, "Gather the songs' small print on a page at the back";
        index_by: Pointer = choice::<Pointer>(), "What an index gives for each song";
        section_pages: bool = SWITCH, "Start each section of songs on a new page";
        set_list: SetList = choice::<SetList>(), "A page in large type with each song's key, capo, tempo, note and time; `only` prints nothing else";
        contents_columns: Vec<Detail> = choices::<Detail>(), "What the contents give beside each title";
        blank_after_cover: bool = SWITCH, "In a two-sided book with nothing else before the songs, leave the back of the cover blank";
    }
}
