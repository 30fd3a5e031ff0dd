//! Numbers for symbols: what `--set` gives.

use std::collections::BTreeMap;
use std::str::FromStr;

use triskelia_expression::Expression;
use triskelia_field::Rational;
use triskelia_syntax::expression::{self, Reading};

use crate::{Failure, Warning};

/// One `NAME=VALUE`, such as `mz=91.1876` or `c[3]=1/3`. The value is exact.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    name: String,
    value: Rational,
}

impl FromStr for Assignment {
    type Err = Failure;

    fn from_str(text: &str) -> Result<Self, Failure> {
        let (name, value) = text.split_once('=').ok_or(Failure::input("expected NAME=VALUE"))?;
        let name =
            expression::parse_symbol(name).map_err(|error| Failure::input(error.message()))?;
        Ok(Self { name, value: read_number(value)? })
    }
}

/// An integer, a fraction, a decimal or any arithmetic of them, exactly.
pub fn read_number(text: &str) -> Result<Rational, Failure> {
    let expression = expression::parse(text).map_err(|error| Failure::input(error.message()))?;
    expression.evaluate(&Rational::default(), |_| None, |_| None).map_err(|error| {
        Failure::input(format!("the value must be a number, such as -0.25 or -1/4, but {error}"))
    })
}

/// The values of symbols, each with one value.
///
/// ```
/// use triskelia::Values;
///
/// let values = Values::parse(["nc=3", "mz=91.1876"])?;
/// assert_eq!(values.get("mz").unwrap().to_string(), "227969/2500");
/// assert!(Values::parse(["nc=3", "nc=4"]).is_err());
/// # Ok::<(), triskelia::Failure>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Values(BTreeMap<String, Rational>);

impl Values {
    /// The values of `assignments`, unless two of them disagree.
    pub fn new(assignments: impl IntoIterator<Item = Assignment>) -> Result<Self, Failure> {
        let mut values = Self::default();
        for Assignment { name, value } in assignments {
            values.set(&name, value)?;
        }
        Ok(values)
    }

    /// The same from texts of the form `NAME=VALUE`.
    pub fn parse<'a>(texts: impl IntoIterator<Item = &'a str>) -> Result<Self, Failure> {
        Self::new(texts.into_iter().map(str::parse).collect::<Result<Vec<_>, _>>()?)
    }

    /// Gives `name` its value, unless it has another.
    pub fn set(&mut self, name: &str, value: Rational) -> Result<(), Failure> {
        if name == "I" {
            return Err(Failure::input("--set: `I` is the imaginary unit, and takes no value"));
        }
        if *self.0.entry(name.to_owned()).or_insert_with(|| value.clone()) != value {
            return Err(Failure::input(format!("--set gives `{name}` two different values")));
        }
        Ok(())
    }

    /// These values, and `defaults` for the names that have none.
    #[must_use]
    pub fn or(mut self, defaults: impl IntoIterator<Item = (String, Rational)>) -> Self {
        for (name, value) in defaults {
            self.0.entry(name).or_insert(value);
        }
        self
    }

    /// The value of a symbol.
    pub fn get(&self, name: &str) -> Option<&Rational> {
        self.0.get(name)
    }

    /// The names with their values, in alphabetical order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Rational)> + Clone {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// The same, owned.
    pub fn to_vec(&self) -> Vec<(String, Rational)> {
        self.0.clone().into_iter().collect()
    }

    /// How to read an expression with these values: a name that has one is a constant, whatever
    /// it looks like.
    pub fn declared(&self) -> Reading {
        Reading::new().declaring(self.0.keys().cloned())
    }

    /// A warning for each value that none of `expressions` uses as it stands.
    pub fn unused<'a>(
        &self,
        expressions: impl IntoIterator<Item = &'a Expression>,
    ) -> Vec<Warning> {
        let symbols: Vec<_> = expressions.into_iter().flat_map(Expression::symbols).collect();
        let warning = |name: &String| {
            let holds =
                |symbol: &&&String| symbol.split(['[', ',', ']']).skip(1).any(|i| i == name);
            match symbols.iter().find(holds) {
                Some(&symbol) => {
                    Some(Warning::ValueInIndex { name: name.clone(), symbol: symbol.clone() })
                }
                None => (!symbols.contains(&name)).then(|| Warning::UnusedValue(name.clone())),
            }
        };
        self.0.keys().filter_map(warning).collect()
    }
}
