//! Names in FORM, where each must be declared and can be only one kind of thing.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use itertools::Itertools;
use triskelia_compact::Ordered;
use triskelia_expression::{Invariant, Label};
use triskelia_integrand::Atom;
use triskelia_notation::form_name::{self, LABELS_DECLARED};
use triskelia_notation::split_symbol;

use super::Entry;
use super::names::vector_sum;

const NAMES_ON_A_LINE: usize = 12;

/// What a name is used as. Where two uses want one name, the earlier kind has it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Function,
    Vector,
    Symbol,
    /// An argument, as in `s(i,4)` or `f(a1,a2)`. Any kind of name will do there, and the user's
    /// program may well have it as an index.
    Label,
}

impl Kind {
    /// A label and a symbol with one name are one thing.
    fn owner(self) -> Self {
        self.min(Self::Symbol)
    }
}

/// The names that the results of one file have used so far.
#[derive(Default)]
pub(super) struct Declarations {
    /// The kind that has each name without a mark.
    owners: BTreeMap<String, Kind>,
    declared: BTreeSet<(Kind, String)>,
    /// Those of them that have not been written yet.
    pending: BTreeSet<(Kind, String)>,
    /// How many names have been tried for the expressions that want each.
    expressions: BTreeMap<String, usize>,
}

impl Declarations {
    /// Takes in the names of further results.
    pub(super) fn add(&mut self, entries: &[Entry<'_>]) {
        let formulas = entries.iter().flat_map(|entry| entry.content.formulas());
        let terms = formulas.flat_map(|formula| formula.terms());
        let mut atoms: BTreeSet<_> = terms.flat_map(|term| term.0).map(|power| &power.0).inserted();
        atoms.extend(entries.iter().flat_map(|entry| entry.content.variables()));
        // Declared even where they do not occur, so that one program suits every result.
        let mut uses = BTreeSet::new();
        uses.extend(["den", "s"].map(|name| (Kind::Function, name.to_owned())));
        let variables = entries.iter().flat_map(|entry| entry.content.setting().variables());
        let variables = variables.unique().map(|name| Atom::Symbol(name.as_str().into()));
        for atom in atoms.into_iter().cloned().chain(variables) {
            spell(&atom, &mut |kind, name| {
                uses.insert((kind, name.to_owned()));
                String::new()
            });
        }
        for (kind, name) in uses {
            let plain = form_name::write("", &name);
            if !self.is_expression(&plain) {
                self.owners.entry(plain).or_insert(kind.owner());
            }
            let name = self.name(kind, &name);
            // No program of the user's has one of our names in brackets as an index.
            let entry = (if name.starts_with('[') { kind.owner() } else { kind }, name);
            let is_symbol = self.declared.contains(&(Kind::Symbol, entry.1.clone()));
            if !is_symbol && self.declared.insert(entry.clone()) {
                self.pending.insert(entry);
            }
        }
    }

    pub(super) fn spell(&self, atom: &Atom) -> String {
        spell(atom, &mut |kind, name| self.name(kind, name))
    }

    fn name(&self, kind: Kind, name: &str) -> String {
        let plain = form_name::write("", name);
        match kind.owner() {
            owner if self.owners.get(&plain) == Some(&owner) => plain,
            Kind::Function => form_name::write(form_name::FUNCTION, name),
            Kind::Vector => form_name::write(form_name::VECTOR, name),
            _ => form_name::write(form_name::SYMBOL, name),
        }
    }

    /// Starts a module and declares the new names in it, if there are any.
    pub(super) fn write_pending(&mut self, writer: &mut dyn Write) -> io::Result<()> {
        let pending = std::mem::take(&mut self.pending);
        if pending.is_empty() {
            return Ok(());
        }
        let declare = |writer: &mut dyn Write, keyword: &str, kind: Kind| {
            let names = pending.iter().filter(|name| name.0 == kind).map(|name| &name.1);
            let lines = names.chunks(NAMES_ON_A_LINE);
            lines
                .into_iter()
                .try_for_each(|line| writeln!(writer, "{keyword} {};", line.format(", ")))
        };
        writeln!(writer, ".sort")?;
        declare(writer, "Symbols", Kind::Symbol)?;
        declare(writer, "CFunctions", Kind::Function)?;
        declare(writer, "Vectors", Kind::Vector)?;
        if pending.iter().any(|name| name.0 == Kind::Label) {
            // This makes symbols of only those that the program has not declared as anything.
            writeln!(writer, "#ifndef `{LABELS_DECLARED}'")?;
            declare(writer, "AutoDeclare Symbols", Kind::Label)?;
            writeln!(writer, "#endif")?;
        }
        Ok(())
    }

    /// A name for an expression that nothing else in the file has: `F`, or else `F2`, `F3`, ….
    pub(super) fn expression_name(&mut self, wanted: &str) -> String {
        let wanted = form_name::write("", wanted);
        loop {
            let count = self.expressions.get(&wanted).map_or(1, |count| count + 1);
            let name = match (count, wanted.strip_suffix(']')) {
                (1, _) => wanted.clone(),
                (_, Some(open)) => format!("{open}{count}]"),
                (_, None) => format!("{wanted}{count}"),
            };
            let is_free = !self.owners.contains_key(&name) && !self.is_expression(&name);
            self.expressions.insert(wanted.clone(), count);
            if is_free {
                return name;
            }
        }
    }

    /// Whether `name` has been tried for an expression. The counts tell, so no list of names grows.
    fn is_expression(&self, name: &str) -> bool {
        let (open, close) = name.strip_suffix(']').map_or((name, ""), |open| (open, "]"));
        let stem = open.trim_end_matches(|last: char| last.is_ascii_digit());
        let is_numbered = |at: usize| {
            let count = self.expressions.get(&format!("{}{close}", &open[..at]));
            let number = open[at..].parse::<usize>().ok().filter(|_| !open[at..].starts_with('0'));
            count.zip(number).is_some_and(|(&count, number)| (2..=count).contains(&number))
        };
        self.expressions.contains_key(name) || (stem.len()..open.len()).any(is_numbered)
    }
}

/// Gives the spelling of a name that has to be declared.
type Namer<'a> = &'a mut dyn FnMut(Kind, &str) -> String;

fn spell(atom: &Atom, name: Namer<'_>) -> String {
    match atom {
        Atom::Symbol(symbol) => {
            let (head, indices) = split_symbol(symbol);
            if indices.is_empty() {
                return scalar(Kind::Symbol, head, name);
            }
            let head = match head {
                "Sqrt" => "sqrt_".to_owned(),
                _ if form_name::is_built_in(head) => head.to_owned(),
                _ => name(Kind::Function, head),
            };
            let indices = indices.into_iter().map(|index| match index.strip_prefix('-') {
                Some(index) => format!("-{}", scalar(Kind::Label, index, name)),
                None => scalar(Kind::Label, index, name),
            });
            format!("{head}({})", indices.format(","))
        }
        Atom::Invariant(Invariant::Square(sum)) => {
            let arguments =
                sum.iter().map(|(label, coefficient)| {
                    // A bare label will do, as in `s(i,4)`, unless the momentum has to be a vector.
                    let is_bare =
                        coefficient.abs() == 1 && !matches!(label, Label::L | Label::Vector(_));
                    vector_sum(&[(label, coefficient)].into_iter().collect(), "*", |label| {
                        match is_bare {
                            true => scalar(Kind::Label, &label.to_string(), name),
                            false => vector(label, name),
                        }
                    })
                });
            format!("s({})", arguments.format(","))
        }
        Atom::Invariant(Invariant::Dot(left, right)) => {
            let [left, right] =
                [left, right].map(|sum| vector_sum(sum, "*", |it| vector(it, name)));
            format!("{}({left},{right})", name(Kind::Function, "dot"))
        }
    }
}

fn scalar(kind: Kind, word: &str, name: Namer<'_>) -> String {
    match word {
        "I" => "i_".to_owned(),
        "Pi" => "pi_".to_owned(),
        _ if word.bytes().all(|byte| byte.is_ascii_digit()) => word.to_owned(),
        _ => name(kind, word),
    }
}

fn vector(label: Label, name: Namer<'_>) -> String {
    match label {
        Label::L | Label::Vector(_) => name(Kind::Vector, &label.to_string()),
        _ => name(Kind::Vector, &format!("p{label}")),
    }
}
