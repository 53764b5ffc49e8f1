//! `%%score` and `%%staves`: which voices share a staff, and how the staves are joined.

use super::syntax::{Rule, tokens};
use crate::diagnostic::Place;
use crate::limits;
use crate::song::score::{Group, Staff};

#[derive(Debug, Default, PartialEq)]
pub struct Plan {
    pub place: Place,
    /// The voices that the staves' indexes refer to.
    pub ids: Vec<String>,
    pub staves: Vec<Staff>,
    pub groups: Vec<Group>,
}

impl Plan {
    /// In `%%staves`, a bar between two staves parts them; in `%%score` it joins them.
    pub fn parse(text: &str, bar_parts: bool, place: Place) -> Plan {
        let mut plan = Plan { place, ..Plan::default() };
        let (mut open, mut shared, mut floats) = (Vec::new(), None, false);
        for token in tokens(Rule::score, text).take(8 * limits::VOICES) {
            let count = plan.staves.len();
            match token.as_str() {
                "(" => shared = Some(count),
                ")" => shared = None,
                "*" => floats = true,
                "|" => plan.staves.last_mut().into_iter().for_each(|staff| staff.joined = !bar_parts),
                "{" | "[" => open.push((token.as_str() == "{", count)),
                "}" | "]" => {
                    plan.groups.extend(open.pop().filter(|(_, first)| *first < count).map(|(brace, first)| Group {
                        brace,
                        first,
                        last: count - 1,
                    }))
                }
                id if plan.ids.iter().any(|known| known == id) => {}
                id => {
                    let voice = plan.ids.len();
                    plan.ids.push(id.into());
                    match plan.staves.last_mut() {
                        Some(staff) if std::mem::take(&mut floats) => staff.floating.push(voice),
                        Some(staff) if shared.is_some_and(|first| first < count) => staff.voices.push(voice),
                        _ => plan.staves.push(Staff { voices: vec![voice], joined: bar_parts, ..Staff::default() }),
                    }
                }
            }
        }
        plan
    }
}
