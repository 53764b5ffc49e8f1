//! Static and transposing macros (section 9).

use super::syntax::written_note;

#[derive(Debug, PartialEq)]
pub struct Macro {
    /// For a transposing macro, what stands before the `n`.
    before: String,
    /// What stands after the `n`; `None` for a static macro.
    after: Option<String>,
    replacement: String,
}

fn letter(step: i16) -> String {
    let name = ['C', 'D', 'E', 'F', 'G', 'A', 'B'][step.rem_euclid(7) as usize];
    match step.div_euclid(7).clamp(0, 9) as usize {
        octave @ ..=4 => format!("{name}{}", ",".repeat(4 - octave)),
        octave => format!("{}{}", name.to_ascii_lowercase(), "'".repeat(octave - 5)),
    }
}

impl Macro {
    pub fn parse(definition: &str) -> Option<Macro> {
        let (target, replacement) = definition.split_once(" = ").or_else(|| definition.split_once('='))?;
        let (target, replacement) = (target.trim(), replacement.trim());
        let (before, after) = target
            .rsplit_once('n')
            .filter(|(_, after)| !after.contains(char::is_alphabetic))
            .map_or((target, None), |(b, a)| (b, Some(a.into())));
        ((1..=31).contains(&target.len()) && replacement.len() <= 200).then(|| Macro {
            before: before.into(),
            after,
            replacement: replacement.into(),
        })
    }

    /// What the start of `music` becomes, and how many bytes that replaces.
    fn apply(&self, music: &str) -> Option<(String, usize)> {
        let mut rest = music.strip_prefix(&self.before)?;
        let mut replacement = self.replacement.clone();
        if let Some(after) = &self.after {
            let note = written_note(rest).filter(|note| note.accidental.is_none())?;
            rest = note.length.strip_prefix(after)?;
            let mut in_text = false;
            let moved = self.replacement.chars().map(|c| {
                in_text ^= matches!(c, '!' | '"');
                if matches!(c, 'h'..='y') && !in_text { letter(note.step + c as i16 - 'n' as i16) } else { c.into() }
            });
            replacement = moved.collect();
        }
        // `~G3` is not the start of `~G3/2`, nor `~G` of `~G,`.
        let cut_short = rest.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '/' | ',' | '\''));
        (!cut_short).then_some((replacement, music.len() - rest.len()))
    }
}

/// One pass, so that no macro can grow on its own output. `None` once more than `budget` bytes would be added.
pub fn expand(mut music: &str, macros: &[std::sync::Arc<Macro>], budget: &mut usize) -> Option<String> {
    let (mut expanded, mut quoted) = (String::new(), false);
    while let Some(c) = music.chars().next() {
        let (text, length) =
            macros.iter().rev().filter(|_| !quoted).find_map(|definition| definition.apply(music)).unwrap_or_else(
                || {
                    quoted ^= c == '"';
                    (c.into(), c.len_utf8())
                },
            );
        *budget = budget.checked_sub(text.len().saturating_sub(length))?;
        expanded += &text;
        music = &music[length..];
    }
    Some(expanded)
}
