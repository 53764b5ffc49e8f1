//! What each directive does.

use super::Reader;
use super::syntax::{Attributes, Directive};
use crate::diagnostic::{Code, excerpt};
use crate::guess;
use crate::song::{Break, CommentLook, FIELDS, Item, Transposition, field_name};
use crate::style::Edit;
use crate::style::directives::chordpro as formatting;
use crate::theory::pitch::Signs;

#[derive(Clone, Copy)]
enum Action {
    Nothing,
    Comment(CommentLook),
    Break(Break),
    Meta,
    Recall,
    Define,
    ShowChord,
    Image,
    Transpose,
}

const ACTIONS: [(&str, Action); 14] = [
    ("new_song", Action::Nothing),
    ("comment", Action::Comment(CommentLook::Shaded)),
    ("comment_italic", Action::Comment(CommentLook::Italic)),
    ("comment_box", Action::Comment(CommentLook::Boxed)),
    ("highlight", Action::Comment(CommentLook::Highlight)),
    ("column_break", Action::Break(Break::Column)),
    ("new_page", Action::Break(Break::Page)),
    ("new_physical_page", Action::Break(Break::Sheet)),
    ("meta", Action::Meta),
    ("chorus", Action::Recall),
    ("define", Action::Define),
    ("chord", Action::ShowChord),
    ("image", Action::Image),
    ("transpose", Action::Transpose),
];

const OFTEN_MISSPELT: [&str; 6] =
    ["start_of_chorus", "end_of_chorus", "start_of_verse", "end_of_verse", "columns", "textsize"];

/// The directive that is one slip of the finger away from `name`, or two in a long name.
fn misspelling_of(name: &str, mut known: impl Iterator<Item = &'static str>) -> Option<&'static str> {
    const SHORT: usize = 3;
    const LONG: usize = 10;
    let slips = usize::from(name.len() > SHORT) + usize::from(name.len() > LONG);
    known.find(|known| known.len().abs_diff(name.len()) <= slips && strsim::damerau_levenshtein(name, known) <= slips)
}

pub fn is_known(name: &str) -> bool {
    ACTIONS.iter().any(|row| row.0 == name)
        || ["start_of_", "end_of_", "x_", "+"].iter().any(|prefix| name.starts_with(prefix))
        || field_name(name).is_some()
        || formatting(name, "").is_some()
}

impl Reader<'_> {
    pub(super) fn read_directive(&mut self, directive: &Directive) {
        let Directive { name, argument, .. } = directive;
        if !directive.closed {
            self.warn(
                Code::UnclosedDirective,
                format!("{{{} is not closed; it is read to the end of the line", excerpt(name)),
                "add the }",
            );
        }
        let selected = directive.selector.is_none_or(|selector| self.is_selected(selector));
        if let Some(environment) = name.strip_prefix("start_of_") {
            return self.start_environment(environment, argument, selected);
        }
        if let Some(environment) = name.strip_prefix("end_of_") {
            self.warn_of_argument(name, argument);
            return self.end_environment(environment);
        }
        if !selected || name.starts_with("x_") {
            return;
        }
        if let Some((_, action)) = ACTIONS.iter().find(|row| row.0 == name) {
            if matches!(action, Action::Break(_) | Action::Nothing) && !argument.starts_with("toc") {
                self.warn_of_argument(name, argument);
            }
            self.act(*action, argument);
        } else if let Some(field) = field_name(name) {
            self.add_field(field, argument);
        } else if let Some(changes) = formatting(name, argument) {
            for change in self.context.changes(changes, self.place(), self.report) {
                if change.sets_columns() && self.is_mid_song() {
                    self.change_columns(change);
                } else if !change.is_for_whole_song() {
                    self.push(Item::Style(change));
                } else if matches!(change.edit, Edit::Set(_)) {
                    self.song.settings.push(change);
                }
            }
        } else {
            self.read_unknown(name, argument);
        }
    }

    fn warn_of_argument(&mut self, name: &str, argument: &str) {
        if !argument.is_empty() {
            let message = format!("{{{}}} takes no text; `{}` is not printed", excerpt(name), excerpt(argument));
            self.warn(Code::BadDirective, message, "put it in a {comment: …} of its own");
        }
    }

    /// Metadata of some other program is harmless, and only `check` names it. Anything else is worth a warning.
    fn read_unknown(&mut self, name: &str, argument: &str) {
        if name.starts_with('+') {
            let message = format!("`{{{}}}` is a setting of the ChordPro program, and is not applied", excerpt(name));
            return self.warn(Code::UnknownDirective, message, "make the change in a stylesheet, or with --set");
        }
        // `{intro: G D}` and `{note: softly}` are meant to be seen.
        let shown = format!("{}{}: {argument}", name[..1].to_uppercase(), &name[1..]);
        if self.block.is_none() && guess::section_kind(name).is_some() && self.read_label(&shown) {
            return;
        }
        if matches!(name, "note" | "notes") {
            return self.act(Action::Comment(CommentLook::Italic), argument);
        }
        self.song.meta.add(name, argument);
        let known = ACTIONS.iter().map(|row| row.0).chain(FIELDS).chain(OFTEN_MISSPELT);
        let message = format!("the directive `{{{}}}` is not known and is not printed", excerpt(name));
        let usual_remedy = "write {meta: name value} for your own data, or {comment: …} to print it";
        match misspelling_of(name, known) {
            Some(meant) => self.warn(Code::UnknownDirective, message, format!("did you mean `{meant}`?")),
            None if self.is_mid_song() || argument.contains('[') => {
                self.warn(Code::UnknownDirective, message, usual_remedy)
            }
            None => self.report.mention(Code::UnknownDirective, self.place(), message, usual_remedy),
        }
    }

    fn is_selected(&self, selector: &str) -> bool {
        let name = selector.trim_matches('!').to_lowercase();
        let chosen = self
            .context
            .style
            .arrange
            .selectors
            .split(',')
            .chain([self.instrument()])
            .any(|chosen| chosen.trim().eq_ignore_ascii_case(&name));
        let set = || {
            self.song
                .meta
                .fields
                .iter()
                .take(200)
                .any(|(known, value)| *known == name && !matches!(&*value.plain, "0" | "false" | "null"))
        };
        (chosen || set()) != selector.contains('!')
    }

    fn act(&mut self, action: Action, argument: &str) {
        match action {
            Action::Nothing => {}
            // An empty {cb} is the column break of ChordPro 6.
            Action::Comment(CommentLook::Boxed) if argument.is_empty() => self.push(Item::Break(Break::Column)),
            Action::Comment(_) if let Some(("capo", fret)) = guess::fact(argument) => {
                self.add_guessed_field("capo", fret)
            }
            Action::Comment(look) => {
                let line = self.song_line(argument);
                let is_label = look == CommentLook::Shaded
                    && self.context.style.comment.labels
                    && self.block.is_none()
                    && self.read_comment_label(&line);
                if !is_label && !line.is_blank() {
                    self.push(Item::Comment(look, line));
                }
            }
            Action::Break(kind) => self.push(Item::Break(kind)),
            Action::Meta => {
                let (name, value) = argument.split_once([' ', '\t', ':']).unwrap_or((argument, ""));
                let name = name.to_lowercase();
                self.add_field(field_name(&name).unwrap_or(&name), value.trim_start_matches([' ', ':']));
            }
            Action::Recall => {
                let label = self.label(argument);
                self.close_implicit_section();
                self.push(Item::Recall(label, self.place()));
            }
            Action::Define => self.define(argument),
            Action::ShowChord => self.show_chord(argument),
            Action::Image => self.image(&Attributes::new(argument), argument),
            Action::Transpose => self.transpose(argument),
        }
    }

    /// Each `{transpose}` adds to those before it, and an empty one undoes the last.
    fn transpose(&mut self, argument: &str) {
        const MOST: i32 = 48;
        if argument.is_empty() {
            self.transpositions.pop();
            return self.push(Item::Transpose(None));
        }
        let Some(step) =
            argument.trim_end_matches(['s', 'f', 'k']).parse::<i32>().ok().filter(|step| (-MOST..=MOST).contains(step))
        else {
            let message = format!("`{}` is no transposition; it is ignored", excerpt(argument));
            return self.warn(Code::BadTransposition, message, format!("give semitones, from -{MOST} to {MOST}"));
        };
        let total = self.transpositions.last().unwrap_or(&0) + step;
        let semitones = if total.abs() > MOST { total % 12 } else { total };
        let signs = [('s', Signs::Sharps), ('f', Signs::Flats)].into_iter().find(|row| argument.ends_with(row.0));
        self.transpositions.push(semitones);
        self.push(Item::Transpose(Some(Transposition { semitones, signs: signs.map(|row| row.1) })));
    }
}
