//! What is to be printed, whether a `book.toml` says so or the command line: files in sections, and the book's own pages.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use toml::Spanned;

use super::Request;
use super::manifest::{Manifest, Position, SongEntry, SongTable};
use super::wishes::{Layer, Wishes, tunes_of_set};
use crate::diagnostic::{Code, Diagnostic, LEFT_OUT, Place, Severity, suggest};
use crate::parse;
use crate::song::{Break, Extent, Image, Item, Prose};
use crate::source::{Files, Origin, has_extension};
use crate::style::{Align, Role, Style};

#[derive(Default)]
pub struct Programme {
    /// Stands in for a missing title in the PDF's properties.
    pub name: String,
    /// The `book.toml`, if there is one.
    pub manifest: Option<PathBuf>,
    pub sections: Vec<Section>,
    /// The book's stylesheet and settings, then the edition's.
    pub layers: Vec<Layer>,
    pub editions: Vec<String>,
    pub cover: Option<(Option<Image>, String)>,
    pub front: Vec<(String, Vec<Item>)>,
    pub back: Vec<(String, Vec<Item>)>,
    pub is_single_file: bool,
}

#[derive(Default)]
pub struct Section {
    pub title: String,
    text: String,
    pub first_number: Option<u32>,
    pub entries: Vec<Entry>,
    pub interludes: Vec<Interlude>,
}

/// Prose among the songs.
pub struct Interlude {
    pub title: String,
    pub items: Vec<Item>,
}

/// One file, and what the book says about it.
#[derive(Clone)]
pub struct Entry {
    pub origin: Origin,
    /// The folder that its songs may open files in.
    pub root: Option<PathBuf>,
    /// It was not named but found in a folder, where it may be something other than a song.
    pub found: bool,
    pub wishes: Arc<Wishes>,
}

fn prose(text: &str, align: Align) -> Vec<Item> {
    let reading = parse::prose::parse(text, align);
    (!reading.speeches.is_empty()).then_some(Item::Reading(reading)).into_iter().collect()
}

impl Section {
    /// What goes over the section's first song.
    pub fn heading(&self, style: &Style) -> Vec<Item> {
        let has_songs = !self.entries.is_empty();
        let mut items = Vec::new();
        if !self.title.is_empty() {
            items.extend((has_songs && style.book.section_pages).then_some(Item::Break(Break::Page)));
            items.push(Item::Prose(Prose::new(vec![(&self.title).into()], Role::Heading, Align::Centre)));
        }
        items.extend(prose(&self.text, if has_songs { Align::Centre } else { Align::Left }));
        items
    }
}

fn folder_of(path: &Path) -> PathBuf {
    path.parent().unwrap_or(Path::new("")).to_owned()
}

impl Programme {
    pub fn new(request: &Request, files: &Files, diagnostics: &mut Vec<Diagnostic>) -> Result<Programme, Diagnostic> {
        let is_manifest = |input: &&Origin| input.bytes.is_none() && has_extension(&input.path, "toml");
        match (request.inputs.iter().find(is_manifest), request.inputs.len()) {
            (Some(manifest), 1) => Reader::read(&manifest.path, request, files, diagnostics).map_err(|problem| {
                if problem.file.is_some() { problem } else { problem.in_file(manifest.path.display()) }
            }),
            (Some(manifest), _) => Err(Diagnostic::error(
                Code::BadBook,
                "a book must be the only input",
                "list the other songs in it; give a stylesheet with --style",
            )
            .in_file(manifest.path.display())),
            (None, _) if request.edition.is_some() => {
                Err(Diagnostic::error(Code::BadBook, "only a book.toml has editions", "`broadside init` writes one"))
            }
            (None, _) => Programme::of_inputs(request, files),
        }
    }

    fn of_inputs(request: &Request, files: &Files) -> Result<Programme, Diagnostic> {
        let (mut section, wishes) = (Section::default(), Arc::new(Wishes::default()));
        for input in &request.inputs {
            let entry = |origin: Origin, root: Option<PathBuf>, found: bool| Entry {
                origin,
                root: request.root.clone().or(root),
                found,
                wishes: wishes.clone(),
            };
            match input.bytes.is_none() && files.is_folder(&input.path) {
                true => section.entries.extend(
                    files
                        .songs_in(&input.path)?
                        .into_iter()
                        .map(|path| entry(Origin { path, bytes: None }, Some(input.path.clone()), true)),
                ),
                false => section.entries.push(entry(
                    input.clone(),
                    input.bytes.is_none().then(|| folder_of(&input.path)),
                    false,
                )),
            }
        }
        let name = request.inputs.first().map(|first| files.name_of(&first.path)).unwrap_or_default();
        Ok(Programme {
            name,
            is_single_file: section.entries.len() == 1,
            sections: vec![section],
            ..Programme::default()
        })
    }

    pub fn folder(&self) -> PathBuf {
        self.manifest.as_deref().map(folder_of).unwrap_or_default()
    }

    /// Places a problem in the `book.toml`.
    pub fn blame(&self, problem: Diagnostic, place: Place) -> Diagnostic {
        match self.manifest.as_ref().filter(|_| problem.file.is_none()) {
            Some(manifest) => problem.in_file(manifest.display()).at(place),
            None => problem,
        }
    }
}

struct Reader<'a> {
    path: &'a Path,
    line_starts: Vec<usize>,
    request: &'a Request,
    files: &'a Files,
    /// Every song below the book, listed once a name is not found.
    known: std::cell::OnceCell<Vec<String>>,
}

impl Reader<'_> {
    fn read(
        path: &Path,
        request: &Request,
        files: &Files,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Programme, Diagnostic> {
        let text = files.read_text(path)?;
        let manifest = Manifest::parse(&text)?;
        let reader = Reader {
            path,
            line_starts: text.match_indices('\n').map(|(at, _)| at).collect(),
            request,
            files,
            known: Default::default(),
        };
        let mut programme = Programme {
            name: files.name_of(&folder_of(path)),
            manifest: Some(path.into()),
            editions: manifest.edition.keys().cloned().collect(),
            ..Programme::default()
        };
        let style =
            |name: &Option<Spanned<String>>| name.as_ref().map(|name| (name.get_ref().clone(), reader.place(name)));
        programme.layers.push(Layer { style: style(&manifest.style), settings: manifest.settings(&text) });
        if let Some(name) = programme
            .editions
            .iter()
            .find(|name| name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || "-_ ".contains(c)))
        {
            return Err(Diagnostic::error(
                Code::BadBook,
                format!("`{name}` cannot be part of a file's name"),
                "name the edition with letters, digits and hyphens",
            ));
        }
        if let Some(name) = &request.edition {
            let known = format!(
                "the book has: {}",
                if programme.editions.is_empty() { "none".into() } else { programme.editions.join(", ") }
            );
            let edition = manifest.edition.get(name).ok_or_else(|| {
                Diagnostic::error(
                    Code::BadBook,
                    format!("there is no edition `{name}`"),
                    suggest(name, &programme.editions, &known),
                )
            })?;
            programme.layers.push(Layer { style: style(&edition.style), settings: edition.settings(name, &text) });
        }
        if let Some(cover) = &manifest.cover {
            let image = cover.image.as_ref().map(|name| {
                let unusable = |reason: String| {
                    Diagnostic::error(
                        Code::BadImage,
                        format!("the cover image `{}` cannot be used: {reason}", name.get_ref()),
                        "name a PNG, JPEG or GIF file",
                    )
                    .at(reader.place(name))
                };
                let picture = files.picture(&reader.locate(name.get_ref())).map_err(unusable)?;
                Ok(Image {
                    place: reader.place(name),
                    picture,
                    width: Some(Extent::Share(0.8)),
                    height: Some(Extent::Share(0.45)),
                    scale: 1.0,
                    align: Align::Centre,
                    border: 0.0,
                })
            });
            programme.cover = Some((image.transpose()?, cover.text.clone()));
        }
        for page in &manifest.prose {
            let stored = page.file.as_ref().map(|name| files.read_text(&reader.locate(name.get_ref()))).transpose()?;
            let matter = if page.position == Position::Front { &mut programme.front } else { &mut programme.back };
            matter.push((
                page.title.clone(),
                prose(&format!("{}\n\n{}", page.text, stored.unwrap_or_default()), Align::Left),
            ));
        }
        programme.sections.push(reader.section(&manifest.songs, diagnostics)?);
        for section in &manifest.section {
            programme.sections.push(Section {
                title: section.title.clone(),
                text: section.text.clone(),
                first_number: section.first_number,
                ..reader.section(&section.songs, diagnostics)?
            });
        }
        Ok(programme)
    }

    fn place<T>(&self, value: &Spanned<T>) -> Place {
        Place::line(self.line_starts.partition_point(|&end| end < value.span().start) as u32 + 1)
    }

    fn locate(&self, name: &str) -> PathBuf {
        folder_of(self.path).join(name.trim().replace('\\', "/"))
    }

    fn interlude(&self, entry: &SongTable, place: Place) -> Result<Interlude, Diagnostic> {
        let has_text = entry.text.is_some() || entry.text_file.is_some();
        if entry.file.is_some() || !has_text && entry.title.is_none() || !entry.settings(place).is_empty() {
            let remedy = "give a song `file`, and give prose only `title`, `text` or `text_file`";
            return Err(Diagnostic::error(Code::BadBook, "this entry is neither a song nor prose", remedy).at(place));
        }
        let stored = entry.text_file.as_ref().map(|name| self.files.read_text(&self.locate(name))).transpose()?;
        let text = format!("{}\n\n{}", entry.text.as_deref().unwrap_or_default(), stored.unwrap_or_default());
        Ok(Interlude { title: entry.title.clone().unwrap_or_default(), items: prose(&text, Align::Left) })
    }

    fn section(&self, songs: &[Spanned<SongEntry>], diagnostics: &mut Vec<Diagnostic>) -> Result<Section, Diagnostic> {
        let mut entries = Vec::new();
        let mut interludes = Vec::new();
        for (entry, written) in songs.iter().enumerate() {
            let (song, place) = (&written.get_ref().0, self.place(written));
            let files = match song.file.as_ref().filter(|_| song.text.is_none() && song.text_file.is_none()) {
                _ if !song.tunes.is_empty() => tunes_of_set(song, place, interludes.len())?,
                Some(file) => vec![(file.as_str(), Wishes::of(song, place, interludes.len()))],
                None => {
                    interludes.push(self.interlude(song, place)?);
                    continue;
                }
            };
            for (file, wishes) in files {
                match self.entries(file, Arc::new(Wishes { entry, ..wishes })) {
                    Ok(found) => entries.extend(found),
                    Err(problem) => {
                        self.files.note(&self.locate(file));
                        diagnostics.push(leave_out(problem.in_file(self.path.display()).at(place), self.request));
                    }
                }
            }
        }
        Ok(Section { entries, interludes, ..Section::default() })
    }

    fn entries(&self, name: &str, wishes: Arc<Wishes>) -> Result<Vec<Entry>, Diagnostic> {
        let root = Some(self.request.root.clone().unwrap_or_else(|| folder_of(self.path)));
        let (paths, found) = self.expand(name)?;
        let entry = |path: PathBuf| Entry {
            origin: Origin { path, bytes: None },
            root: root.clone(),
            found,
            wishes: wishes.clone(),
        };
        Ok(paths.into_iter().map(entry).collect())
    }

    /// The files that a name stands for, and whether they were found by listing.
    fn expand(&self, name: &str) -> Result<(Vec<PathBuf>, bool), Diagnostic> {
        let (path, name) = (self.locate(name), name.trim().replace('\\', "/"));
        if self.files.is_file(&path) {
            return Ok((vec![path], false));
        }
        let relative = |path: &Path, folder: &Path| {
            unicode_normalization::UnicodeNormalization::nfc(
                &*path.strip_prefix(folder).unwrap_or(path).to_string_lossy().replace('\\', "/"),
            )
            .collect::<String>()
        };
        let mut paths = if self.files.is_folder(&path) { self.files.songs_in(&path)? } else { Vec::new() };
        if let Some(wild) = name.find(['*', '?', '[', '{']).filter(|_| paths.is_empty()) {
            let (fixed, pattern) = name.split_at(name[..wild].rfind('/').map_or(0, |slash| slash + 1));
            let glob = globset::GlobBuilder::new(pattern).literal_separator(true).case_insensitive(true).build();
            let matcher = glob
                .map_err(|error| {
                    Diagnostic::error(
                        Code::BadBook,
                        format!("the pattern is malformed: {error}"),
                        "use * for any name and ** for any folders",
                    )
                })?
                .compile_matcher();
            let folder = self.locate(fixed);
            paths = self
                .files
                .songs_in(&folder)
                .unwrap_or_default()
                .into_iter()
                .filter(|path| matcher.is_match(relative(path, &folder)))
                .collect();
        }
        if !paths.is_empty() {
            return Ok((paths, true));
        }
        let folder = folder_of(self.path);
        let all = || self.files.songs_in(&folder).unwrap_or_default();
        let known = self.known.get_or_init(|| all().iter().map(|path| relative(path, &folder)).collect());
        // A book written on Windows or a Mac may spell a name with other capitals or accents than the disk does.
        let wanted = relative(Path::new(&name), Path::new("")).to_lowercase();
        match known
            .iter()
            .position(|known| known.to_lowercase() == wanted)
            .and_then(|index| all().into_iter().nth(index))
        {
            Some(path) => Ok((vec![path], false)),
            None => Err(Diagnostic::error(
                Code::MissingSong,
                format!("there is no song `{name}`"),
                suggest(&name, known, "names start from the folder of the book"),
            )),
        }
    }
}

/// With `--keep-going`, an error about one song only leaves that song out.
pub fn leave_out(problem: Diagnostic, request: &Request) -> Diagnostic {
    match request.keep_going && problem.severity == Severity::Error {
        true => {
            Diagnostic { severity: Severity::Warning, drops_file: true, message: problem.message + LEFT_OUT, ..problem }
        }
        false => problem,
    }
}
