//! What an editor needs: to change a scenario's text, and to read its fields by path.

use crate::describe::to_ron;
use crate::field::{Record, View};
use crate::outline::{Kind, Node};
use crate::source::Source;
use crate::{Error, Override, Scenario};
use std::collections::BTreeMap;

impl Scenario {
    /// Writes overrides into a scenario's text, keeping its comments and layout. Here the path
    /// `events[]` or `expect[]` adds an item. The result is not validated.
    ///
    /// ```
    /// use oxitwin_scenario::{Override, Scenario};
    ///
    /// let text = Scenario::edit("Scenario(seed: 7) // mine", &[Override::new("ambient.lux", 0)])?;
    /// assert_eq!(text, "Scenario(seed: 7, ambient: (lux: 0)) // mine");
    /// # Ok::<(), oxitwin_scenario::Error>(())
    /// ```
    pub fn edit(text: &str, overrides: &[Override]) -> Result<String, Error> {
        let mut source = Source::new("scenario", text)?;
        for change in overrides {
            let top = Node::scan(&source, 0)?;
            if top.kind != Kind::Parens {
                break;
            }
            let Some((name, item)) = change.as_addition() else {
                change.apply(&mut source, &top)?;
                continue;
            };
            if let Some(list) = top.get(&source, name).filter(|list| list.kind == Kind::List) {
                let Opening { at, before, after } = Opening::at_end_of(list, &source);
                let (head, tail) = source.text.split_at(at);
                source = Source::new("scenario", &format!("{head}{before}{item}{after}{tail}"))?;
            } else {
                Override::new(name, format!("[{item}]")).apply(&mut source, &top)?;
            }
        }
        Ok(source.text)
    }

    /// Every field as RON, by the path that an override would give it. A variant gives its name, and
    /// a list its length.
    pub fn values(&self) -> BTreeMap<String, String> {
        let mut values = BTreeMap::new();
        add_fields(&mut self.clone(), "", &mut values);
        values
    }
}

fn add_fields(record: &mut dyn Record, prefix: &str, values: &mut BTreeMap<String, String>) {
    for slot in record.slots() {
        add_value(slot.value.view(), format!("{prefix}{}", slot.name), values);
    }
}

fn add_value(view: View<'_>, path: String, values: &mut BTreeMap<String, String>) {
    let value = match view {
        View::Section(record) => return add_fields(record, &format!("{path}."), values),
        View::Variant(choice) => {
            add_fields(choice, &format!("{path}."), values);
            choice.name().into()
        }
        View::List(list) => {
            let mut items = list.items();
            for (index, item) in items.iter_mut().enumerate() {
                add_value(item.view(), format!("{path}[{index}]"), values);
            }
            items.len().to_string()
        }
        plain => to_ron(plain),
    };
    values.insert(path, value);
}

/// Where a further entry goes between brackets, and what goes around it to match its neighbours.
pub(crate) struct Opening {
    pub(crate) at: usize,
    pub(crate) before: String,
    pub(crate) after: &'static str,
}

impl Opening {
    pub(crate) fn at_end_of(node: &Node, source: &Source) -> Self {
        let Some(last) = node.entries.last() else {
            return Self { at: node.inside, before: String::new(), after: "" };
        };
        let line_start = |at: usize| source.text[..at].rfind('\n').map_or(0, |end| end + 1);
        let bracket = node.span.end - 1;
        let is_alone = source.text[line_start(bracket)..bracket].trim().is_empty();
        if is_alone && source.text[last.span.end..].starts_with(',') {
            let line = &source.text[line_start(last.key.as_ref().unwrap_or(&last.span).start)..];
            let indent = line.chars().take_while(|c| matches!(c, ' ' | '\t')).collect();
            return Self { at: line_start(bracket), before: indent, after: ",\n" };
        }
        Self { at: last.span.end, before: ", ".into(), after: "" }
    }
}
