//! Which statements of a text are its results, and what the user must be told of the others.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use triskelia_compact::Orderable;
use triskelia_expression::Invariant;

use super::assignment::as_symbol;
use super::cursor::{Fault, Parsed};
use super::definitions::{Definitions, head};
use super::file::{Body, File, Statement, in_expression};
use super::grammar::MAX_WARNINGS;
use super::limits::MAX_EXPRESSIONS;
use super::substitution::{substituted, unsubstituted};
use super::{Call, Named, Reading};

/// How many names a message lists.
const LISTED: usize = 8;

/// Whether asking for `wanted` picks the expression called `name`.
pub fn selects(wanted: &str, name: &str) -> bool {
    let plain = |name: &str| -> String {
        let name: String = name.split_whitespace().collect();
        let bare = name.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        bare.unwrap_or(&name).replace('(', "[").replace(')', "]")
    };
    plain(name)
        .strip_prefix(&plain(wanted))
        .is_some_and(|rest| matches!(rest.chars().next(), None | Some('[')))
}

/// The message for a name that none of `names` is.
pub fn no_such_name<'a>(wanted: &str, names: impl Iterator<Item = &'a str>) -> String {
    match listed(names).as_str() {
        "" => format!("no expression is called `{wanted}`: none has a name"),
        names => format!("no expression is called `{wanted}`: the text has {names}"),
    }
}

fn listed<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let mut names = names.unique().map(|name| format!("`{name}`"));
    let first = names.by_ref().take(LISTED).join(", ");
    if names.next().is_some() { first + ", …" } else { first }
}

/// The results of a file, in the order in which their names first occur.
pub(super) fn results(
    text: &str,
    File { mut statements, warnings }: File,
    reading: &Reading,
) -> Parsed<Vec<(Named, Vec<Call>)>> {
    let definitions = Definitions::new(text, &statements);
    refuse_other_definitions(&statements)?;
    let selection = Selection { statements: &statements, definitions: &definitions, reading };
    let chosen = selection.chosen()?;
    let (mut spent, mut joined) = (0, Vec::new());
    for &result in &chosen {
        let outcome = selection.join(result, &mut spent);
        joined.push(outcome.map_err(|fault| selection.named_error(&fault, result, &chosen))?);
    }
    let (mut general, mut given, mut all) = (warnings, FxHashSet::default(), Vec::new());
    for (result, (body, own)) in chosen.into_iter().zip(joined) {
        let is_new =
            |fault: &Fault| given.len() < MAX_WARNINGS && given.insert(fault.message().to_owned());
        let warnings = general.drain(..).chain(own).filter(is_new);
        let warnings = warnings.map(|fault| fault.in_text(text)).collect();
        let statement = &mut statements[result];
        let own = std::mem::replace(&mut statement.body, Err(Fault::at(0, "")));
        let Body { expression, calls } = body.map_or(own, Ok)?;
        all.push((Named { name: statement.name.take(), expression, warnings }, calls));
    }
    Ok(all)
}

struct Selection<'a> {
    statements: &'a [Statement],
    definitions: &'a Definitions,
    reading: &'a Reading,
}

impl Selection<'_> {
    /// The statements with the same name as this one, which is among them.
    fn namesakes(&self, index: usize) -> &[usize] {
        let name = self.statements[index].name.as_deref();
        name.map_or(&[], |name| self.definitions.all(&as_symbol(name)))
    }

    fn uses(&self, user: usize) -> impl Iterator<Item = usize> {
        let symbols = self.statements[user].symbols();
        symbols.filter_map(move |(name, _)| self.definitions.find(name, user))
    }

    fn chosen(&self) -> Parsed<Vec<usize>> {
        let is_last = |&index: &usize| self.namesakes(index).last().is_none_or(|&at| at == index);
        let last = (0..self.statements.len()).filter(is_last);
        let name = |index: usize| self.statements[index].name.as_deref();
        let own = last.clone().filter(|&index| !self.definitions.is_temporary(index));
        let mut chosen: Vec<usize> = match &self.reading.only {
            Some(wanted) => {
                last.filter(|&at| name(at).is_some_and(|n| selects(wanted, n))).collect()
            }
            None => self.outermost(own.clone().collect()),
        };
        if chosen.is_empty() {
            let message = match &self.reading.only {
                Some(wanted) => no_such_name(wanted, own.filter_map(name)),
                None => "there is no expression, only FORM's extra symbols".to_owned(),
            };
            return Err(Fault::at(0, message));
        }
        chosen.order_by_key(|&index| self.namesakes(index).first().map_or(index, |&at| at));
        if let Some(&excess) = chosen.get(MAX_EXPRESSIONS) {
            let message = format!("there are more than {MAX_EXPRESSIONS} expressions");
            return Err(Fault::at(self.statements[excess].place.start, message));
        }
        Ok(chosen)
    }

    /// Those of `candidates` that are not substituted in another result.
    fn outermost(&self, mut candidates: Vec<usize>) -> Vec<usize> {
        let mut is_used = vec![false; self.statements.len()];
        (0..is_used.len()).flat_map(|user| self.uses(user)).for_each(|used| is_used[used] = true);
        // One that is used only in a circle, or by what is given again, is still a result.
        candidates.order_by_key(|&index| (is_used[index], std::cmp::Reverse(index)));
        let mut is_reached = vec![false; self.statements.len()];
        candidates.retain(|&candidate| {
            let (is_result, mut pending) = (!is_reached[candidate], vec![candidate]);
            while let Some(index) = pending.pop() {
                if !std::mem::replace(&mut is_reached[index], true) {
                    pending.extend(self.uses(index));
                }
            }
            is_result
        });
        candidates
    }

    /// The result with its abbreviations substituted, if it has any, and its warnings.
    fn join(&self, result: usize, spent: &mut u64) -> Parsed<(Option<Body>, Vec<Fault>)> {
        let Self { statements, definitions, reading } = *self;
        let order = definitions.needed_by(statements, result)?;
        let mut warnings = Vec::new();
        for &index in &order {
            let statement = &statements[index];
            statement.body.as_ref().map_err(Fault::clone)?;
            let doubts = unsubstituted(statements, definitions, index, reading.is_saved)?;
            if warnings.len() >= MAX_WARNINGS {
                continue;
            }
            let is_defined = |(name, _): &(&str, usize)| definitions.find(name, index).is_some();
            let defined: FxHashSet<_> =
                statement.symbols().filter(is_defined).map(|at| at.1).collect();
            let own = statement.warnings.iter().filter(|fault| !defined.contains(&fault.offset()));
            let all = own.cloned().chain(doubts).chain(self.repetition(index));
            warnings =
                warnings.into_iter().chain(all).unique_by(|it| it.message().to_owned()).collect();
        }
        if order.len() == 1 {
            return Ok((None, warnings));
        }
        let name = |&index: &usize| statements[index].name.as_deref();
        let own = order.iter().filter(|&&index| !definitions.is_temporary(index));
        let names = listed(own.filter_map(name).filter(|&other| Some(other) != name(&result)));
        if !names.is_empty() && reading.only.is_none() {
            let message =
                format!("these are substituted here, and not read by themselves: {names}");
            warnings.insert(0, Fault::at(statements[result].place.start, message));
        }
        Ok((Some(substituted(statements, definitions, &order, spent)?), warnings))
    }

    /// A warning if a statement takes the place of an earlier one, without building on it.
    fn repetition(&self, index: usize) -> Option<Fault> {
        let statement = &self.statements[index];
        let name = statement.name.as_deref().filter(|_| !self.definitions.is_temporary(index))?;
        let all = self.namesakes(index);
        let previous = all[..all.partition_point(|&at| at < index)].last()?;
        (!self.uses(index).contains(previous)).then(|| {
            let message = format!("`{name}` is given again, and only the last is read");
            Fault::at(statement.place.start, message)
        })
    }

    fn named_error(&self, fault: &Fault, result: usize, chosen: &[usize]) -> Fault {
        let others = chosen.iter().map(|&index| &self.statements[index]);
        let others = others.filter(|other| other.body.is_ok()).filter_map(|it| it.name.as_deref());
        let name = self.statements[result].name.as_deref();
        let hint = match listed(others.filter(|&other| Some(other) != name)).as_str() {
            "" => String::new(),
            others => format!(" (`--only NAME` reads one of the others: {others})"),
        };
        in_expression(fault, name, &hint)
    }
}

/// Refuses a definition that is used, but cannot be substituted: of a function, or an invariant.
fn refuse_other_definitions(statements: &[Statement]) -> Parsed<()> {
    let mut invariants = FxHashMap::<Invariant, &Statement>::default();
    for statement in statements {
        let Some(name) = &statement.name else { continue };
        if ["_]", "_,"].iter().any(|pattern| name.contains(pattern)) && !name.starts_with('[') {
            let message = format!("`{name}` defines a function: apply it before saving the result");
            return Err(Fault::at(statement.place.start, message));
        }
        let heads = ["s", "dot", "Dot", "SP", "SPD", "Pair", "ScalarProduct"];
        if heads.contains(&head(name)) || name.starts_with("s_") {
            let parsed = super::parse(name);
            invariants.extend(
                parsed.iter().flat_map(|left| left.invariants()).map(|it| (it.clone(), statement)),
            );
        }
    }
    let bodies = statements.iter().flat_map(|statement| &statement.body);
    let mut used = bodies.flat_map(Body::expressions).flat_map(|it| it.invariants());
    match used.find_map(|invariant| Some((invariant, invariants.get(invariant)?))) {
        Some((invariant, statement)) => {
            let message = format!("`{invariant}` has its value from the point, and takes no other");
            Err(Fault::at(statement.place.start, message))
        }
        None => Ok(()),
    }
}
