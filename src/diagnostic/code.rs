//! The kinds of diagnostic. Scripts go by their names, so a name is never changed or used for something else.

macro_rules! codes {
    ($($code:ident $name:literal $doc:literal)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Code { $($code),* }

        /// Each code's name and meaning.
        const CODES: &[(&str, &str)] = &[$(($name, $doc)),*];
    };
}

codes! {
    // Files
    MissingFile "missing-file" "A file or folder is not there"
    UnreadableFile "unreadable-file" "A file cannot be read"
    OutsideRoot "outside-root" "A song names a file outside the folder that it may read"
    NotASong "not-a-song" "A file holds no song in a known format"
    GuessedEncoding "guessed-encoding" "A file is not Unicode, and its encoding was guessed"
    LostCharacter "lost-character" "A character was lost before the file was saved"
    OverLimit "over-limit" "The input passes one of the [limits](limits.md)"
    BadXml "bad-xml" "The XML is malformed"
    BadToml "bad-toml" "The TOML is malformed"
    BadImage "bad-image" "An image is damaged, too large or of another format"
    CannotWrite "cannot-write" "An output cannot be made or written"
    MissingPage "missing-page" "A program asked for a page that the book does not have"
    CannotWatch "cannot-watch" "`--watch` cannot follow the files"
    TooManyProblems "too-many-problems" "The rest of a song's problems are not listed"

    // Settings and books
    UnknownSetting "unknown-setting" "A key of a stylesheet or book is not known"
    BadSetting "bad-setting" "A setting or formatting directive has a value that it does not take"
    NoRoom "no-room" "Margins or columns leave no room to print"
    BookletPaper "booklet-paper" "The paper that a booklet is to be printed on"
    OverruledStyle "overruled-style" "A size that the book sets overrules an edition's stylesheet"
    UnknownStylesheet "unknown-stylesheet" "A stylesheet is not there"
    NewerFormat "newer-format" "A stored file is for a later release"
    BadBook "bad-book" "A book, or the edition asked for, is wrong"
    MissingSong "missing-song" "A song is not there, or none is left to print"
    UnknownPlaceholder "unknown-placeholder" "A running head names something that no song has"
    MissingFont "missing-font" "A font is not there or cannot be embedded"
    UnsuitableFont "unsuitable-font" "A font is in colour, forbids embedding, or has no bold or italic"
    MissingCharacter "missing-character" "No font has a character"
    MissingLanguage "missing-language" "A song lacks the language asked for"
    MissingVerse "missing-verse" "A song lacks a verse that was asked for"
    DoesNotFit "does-not-fit" "A song does not fit one page"
    FittedWithCues "fitted-with-cues" "Repeated stanzas became cues to fit the page"
    DuplicateTitle "duplicate-title" "Two songs have one title"
    DuplicateNumber "duplicate-number" "Two songs have one number"
    EmptyIndex "empty-index" "No song has what an index lists"
    BadReference "bad-reference" "A reference to scripture names no known book"
    UnprintedMetadata "unprinted-metadata" "Metadata is kept but not printed"

    // Chords and keys
    ChordNotMoved "chord-not-moved" "Something that looks like a chord stays in the old key"
    FretsNotMoved "frets-not-moved" "A diagram or tablature stays in the old key"
    MixedNoteNames "mixed-note-names" "A row of chords is in other note names than its song"
    UnknownChord "unknown-chord" "A chord's name is not understood"
    UnclosedChord "unclosed-chord" "A chord lacks a bracket"
    NoDiagram "no-diagram" "There is no shape for a chord"
    BadDefinition "bad-definition" "A `{define}` is wrong, or reaches no song"
    CapoNotApplied "capo-not-applied" "A capo is only printed"
    UnknownKey "unknown-key" "A key is missing or not understood"
    KeyMismatch "key-mismatch" "The chords are not in the stated key"
    BadTransposition "bad-transposition" "A song's own transposition is no number of semitones"
    Guess "guess" "Loose text was taken for chords, a label or a header"

    // Songs
    UnknownDirective "unknown-directive" "A directive is not known"
    BadDirective "bad-directive" "A directive or attribute has a value that it does not take"
    UnclosedDirective "unclosed-directive" "A directive lacks its brace"
    UnclosedSection "unclosed-section" "A section or block is not ended"
    StrayEnd "stray-end" "An end has no start"
    SecondTitle "second-title" "A title stands in the middle of a song"
    NoTitle "no-title" "An OpenLyrics song has no title"
    NoWords "no-words" "A song has a heading and nothing under it"
    HashComment "hash-comment" "A line that may be sung is a comment"
    NothingToRecall "nothing-to-recall" "A verse, chorus or chord is recalled that is not there"
    BadMarkup "bad-markup" "Markup is not understood"
    EmptySubstitution "empty-substitution" "A `%{…}` has no value"
    NotDrawn "not-drawn" "Something is read but cannot be drawn"

    // ABC
    OutdatedSyntax "outdated-syntax" "Syntax from before ABC 2.1 stands in a file that claims 2.1"
    UnknownField "unknown-field" "A line of the header is no known field"
    BadField "bad-field" "A field has a value that it does not take"
    NoKeyField "no-key-field" "A tune has no `K:`"
    BlankLineInTune "blank-line-in-tune" "A tune goes on after an empty line"
    MusicOutsideTune "music-outside-tune" "Music stands outside any tune"
    TextInTune "text-in-tune" "A line within a tune is words"
    StrayCharacter "stray-character" "A character means nothing in the music"
    UnknownDecoration "unknown-decoration" "A decoration is not known"
    Postscript "postscript" "PostScript is skipped"
    BadLength "bad-length" "A length or tuplet is malformed"
    OddLength "odd-length" "No single note has the length"
    UnclosedGroup "unclosed-group" "A quotation, chord or group of grace notes is not closed"
    UnclosedSlur "unclosed-slur" "A slur is not closed"
    BarLength "bar-length" "A bar does not match the meter"
    OldBassClef "old-bass-clef" "Notes far above a bass staff are printed two octaves lower"
    OutOfRange "out-of-range" "The instrument of `--tab` cannot play a note"
    OctaveMoved "octave-moved" "A tune is printed in another octave, for its instrument or clef"
    MissingVoice "missing-voice" "A score does not have a voice that `--voice` names"
    NoChords "no-chords" "`--chords-only` finds no chords in a song"
    VoiceLength "voice-length" "A voice ends before the others"
    VoiceNotInScore "voice-not-in-score" "`%%score` leaves a voice out"
    TooManySyllables "too-many-syllables" "Syllables or symbols are left without notes"
    TooFewSyllables "too-few-syllables" "Notes are left without syllables"
}

impl Code {
    pub fn name(self) -> &'static str {
        CODES[self as usize].0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reference_page_lists_every_code() {
        const HEAD: &str = "| code | meaning |\n|---|---|\n";
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/messages.md");
        let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        let (introduction, written) = page.split_once(HEAD).unwrap();
        let table: String = CODES.iter().map(|(name, meaning)| format!("| `{name}` | {meaning} |\n")).collect();
        for name in written.lines().filter_map(|row| row.split('`').nth(1)) {
            assert!(CODES.iter().any(|code| code.0 == name), "the code {name} must stay");
        }
        if std::env::var_os("UPDATE_DOCS").is_some() {
            return std::fs::write(path, format!("{introduction}{HEAD}{table}")).unwrap();
        }
        assert!(written == table, "docs/messages.md is out of date: run UPDATE_DOCS=1 cargo test reference_page");
    }
}
