//! Which statement a name stands for, at each place where it is used.

use rustc_hash::{FxHashMap, FxHashSet};
use triskelia_expression::Expression;

use super::assignment::{as_symbol, is_extra_symbol};
use super::call::Function;
use super::cursor::{Cursor, Fault, Parsed, is_number};
use super::file::{Body, Statement};
use super::form_name::SYMBOL;

impl Body {
    /// The expression, and the arguments of its calls.
    pub(super) fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let exponents = self.calls.iter().filter_map(|call| match &call.function {
            Function::Power(exponent) => Some(exponent),
            _ => None,
        });
        self.calls.iter().map(|call| &call.argument).chain(exponents).chain([&self.expression])
    }
}

impl Statement {
    /// Every symbol that it uses, with the place of the first use.
    pub(super) fn symbols(&self) -> impl Iterator<Item = (&str, usize)> {
        self.body.iter().flat_map(Body::expressions).flat_map(|expression| {
            let names = expression.symbols().iter().enumerate();
            names.map(|(index, name)| (name.as_str(), expression.symbol_offset(index)))
        })
    }
}

/// `c` of `c[3]`, and any other name itself.
pub(super) fn head(name: &str) -> &str {
    crate::symbol::split_symbol(name).0
}

pub(super) struct Definitions {
    /// The statements that assign to each name, in order.
    by_name: FxHashMap<String, Vec<usize>>,
    /// The heads of those names, and whether each is an array of FORM's temporaries.
    heads: FxHashMap<String, bool>,
    is_temporary: Vec<bool>,
    /// For each statement, the last that may use it. FORM reuses the names of its temporaries.
    last_user: Vec<usize>,
    /// Names that are used as `[symbol:F]`, which is not the expression `F`.
    symbols: FxHashSet<String>,
}

impl Definitions {
    pub(super) fn new(text: &str, statements: &[Statement]) -> Self {
        let mut by_name = FxHashMap::<String, Vec<usize>>::default();
        for (index, statement) in statements.iter().enumerate() {
            if let Some(name) = &statement.name {
                by_name.entry(as_symbol(name)).or_default().push(index);
            }
        }
        let optimised = || statements.iter().filter(|statement| statement.is_optimised);
        let is_element = |name: &&str| match crate::symbol::split_symbol(name).1.as_slice() {
            [index] => is_number(index),
            _ => false,
        };
        let elements = optimised().filter_map(|one| one.name.as_deref()).filter(is_element);
        let mut arrays: FxHashSet<&str> = elements.map(head).collect();
        if !arrays.is_empty() {
            let symbols = statements.iter().flat_map(Statement::symbols);
            let used = symbols.map(|(name, _)| name).filter(|name| by_name.contains_key(*name));
            arrays = used.map(head).filter(|head| arrays.contains(head)).collect();
        }
        let is_temporary = |name: &str| is_extra_symbol(name) || arrays.contains(head(name));
        let heads =
            by_name.keys().map(|name| (head(name).to_owned(), is_temporary(name))).collect();
        let is_temporary: Vec<bool> =
            statements.iter().map(|one| one.name.as_deref().is_some_and(is_temporary)).collect();
        // An optimised print is a run of temporaries and then its result, with no blank line.
        let mut last_user = vec![usize::MAX; statements.len()];
        for (index, pair) in statements.windows(2).enumerate().rev() {
            let gap = text.get(pair[0].place.end..pair[1].place.start);
            let is_adjacent = gap.is_some_and(|gap| gap.matches('\n').count() == 1);
            if is_temporary[index] && pair[1].is_optimised && is_adjacent {
                let result = (!is_temporary[index + 1]).then_some(index + 1);
                last_user[index] = result.map_or(last_user[index + 1], |result| {
                    let name = &statements[result].name;
                    // A long result goes on with `F +=`, and a bracketed one may be several.
                    let rest = statements[result..].iter().take_while(|one| one.name == *name);
                    result + rest.count() - 1
                });
            }
        }
        let marked = text.match_indices(SYMBOL).filter_map(|(at, _)| {
            let (name, _) = Cursor { text, at: at + SYMBOL.len() }.line().split_once(']')?;
            by_name.contains_key(name).then(|| name.to_owned())
        });
        let symbols = marked.collect();
        Self { by_name, heads, is_temporary, last_user, symbols }
    }

    /// Whether a statement is FORM's own, and of no interest by itself.
    pub(super) fn is_temporary(&self, statement: usize) -> bool {
        self.is_temporary[statement]
    }

    /// The statements that assign to `name`, in order.
    pub(super) fn all(&self, name: &str) -> &[usize] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// Whether some name with this head is defined, and if so whether as a temporary.
    pub(super) fn family(&self, head: &str) -> Option<bool> {
        self.heads.get(head).copied().filter(|_| !self.symbols.contains(head))
    }

    /// The statement that `name` stands for in the statement `user`: the latest before it. If there
    /// is none, it is the next of FORM's extra symbols, or the value that any other name ends with.
    pub(super) fn find(&self, name: &str, user: usize) -> Option<usize> {
        let all = self.by_name.get(name).filter(|_| !self.symbols.contains(name))?;
        let (before, after) = all.split_at(all.partition_point(|&index| index < user));
        let earlier = before.last().filter(|&&index| user <= self.last_user[index]);
        let later = match after.first().filter(|&&index| self.is_temporary[index]) {
            Some(next) => Some(next).filter(|&&index| self.last_user[index] == usize::MAX),
            None => after.last(),
        };
        earlier.or(later).copied()
    }

    /// The statements that `root` needs, each after those that it needs, and `root` last.
    pub(super) fn needed_by(&self, statements: &[Statement], root: usize) -> Parsed<Vec<usize>> {
        let mut is_finished = FxHashMap::from_iter([(root, false)]);
        let (mut order, mut stack) = (Vec::new(), vec![(root, statements[root].symbols())]);
        while let Some((user, symbols)) = stack.last_mut() {
            let Some((name, offset)) = symbols.next() else {
                is_finished.insert(*user, true);
                order.push(*user);
                stack.pop();
                continue;
            };
            let Some(definition) = self.find(name, *user) else { continue };
            match is_finished.get(&definition) {
                Some(true) => {}
                Some(false) => {
                    return Err(Fault::at(
                        offset,
                        format!("`{name}` is defined in terms of itself"),
                    ));
                }
                None => {
                    is_finished.insert(definition, false);
                    stack.push((definition, statements[definition].symbols()));
                }
            }
        }
        Ok(order)
    }
}
