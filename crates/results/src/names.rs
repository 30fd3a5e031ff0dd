//! Symbols and invariants in Mathematica and LaTeX.

use itertools::Itertools;
use triskelia_expression::{Combination, Invariant, Label};
use triskelia_integrand::Atom;
use triskelia_notation::{greek, split_symbol};

/// A sum of momenta, each spelled by `name`, with `times` after a coefficient.
pub(super) fn vector_sum(
    sum: &Combination,
    times: &str,
    mut name: impl FnMut(Label) -> String,
) -> String {
    let terms = sum.iter().map(|(label, coefficient)| match coefficient {
        1 => format!("+{}", name(label)),
        -1 => format!("-{}", name(label)),
        _ => format!("{coefficient:+}{times}{}", name(label)),
    });
    terms.collect::<String>().trim_start_matches('+').to_owned()
}

/// An underscore would make a pattern, and a string is an atom that nothing evaluates.
fn mathematica_name(name: &str) -> String {
    let mut outside_strings = name.split('"').step_by(2);
    let (_, indices) = split_symbol(name);
    let is_product = |index: &&str| {
        let tail = index.trim_start_matches('-').trim_start_matches(|it: char| it.is_ascii_digit());
        !tail.is_empty() && !index.trim_start_matches('-').starts_with(tail)
    };
    if name.starts_with('[')
        || outside_strings.any(|part| part.contains('_'))
        || indices.iter().any(is_product)
    {
        return format!("\"{}\"", name.replace('\\', r"\\").replace('"', "\\\""));
    }
    name.to_owned()
}

pub(super) fn mathematica(atom: &Atom) -> String {
    let name = |label: Label, may_be_number: bool| match label {
        Label::Leg(number) if !may_be_number => format!("p{number}"),
        _ => mathematica_name(&label.to_string()),
    };
    let sum = |sum: &Combination, is_alone: bool| {
        let is_single = sum.iter().all(|(_, coefficient)| coefficient.abs() == 1);
        vector_sum(sum, "*", |label| name(label, is_alone && is_single))
    };
    match atom {
        Atom::Symbol(name) => mathematica_name(name),
        // Mathematica would add the leg numbers in `dot[1+2,j]`.
        Atom::Invariant(Invariant::Dot(left, right)) => {
            let is_alone = left.len() + right.len() <= 2;
            format!("dot[{},{}]", sum(left, is_alone), sum(right, is_alone))
        }
        Atom::Invariant(Invariant::Square(momenta)) => {
            let terms = momenta.iter().map(|term| sum(&[term].into_iter().collect(), true));
            format!("s[{}]", terms.format(","))
        }
    }
}

pub(super) fn latex(atom: &Atom) -> String {
    match atom {
        Atom::Symbol(name) => latex_symbol(name),
        Atom::Invariant(Invariant::Square(sum)) => {
            let is_plain =
                |(label, size)| size == 1 && !matches!(label, Label::Vector(_) | Label::L);
            if !sum.iter().all(is_plain) {
                return format!("{{({})^2}}", vector_sum(sum, "", latex_vector));
            }
            let is_wide = sum.iter().any(|term| matches!(term.0, Label::Leg(10..)));
            format!("s_{{{}}}", sum.iter().map(|term| term.0).join(if is_wide { "," } else { "" }))
        }
        Atom::Invariant(Invariant::Dot(left, right)) => {
            let factor = |sum: &Combination| match vector_sum(sum, "", latex_vector) {
                text if text.contains(['+', '-']) => format!("({text})"),
                text => text,
            };
            format!(r"({}\cdot {})", factor(left), factor(right))
        }
    }
}

fn latex_vector(label: Label) -> String {
    match label {
        Label::L => r"{\ell}".to_owned(),
        Label::Vector(name) => latex_symbol(name.as_str()),
        _ => format!("k_{{{label}}}"),
    }
}

pub(super) fn latex_symbol(name: &str) -> String {
    let known = match name {
        "lam" => r"\hat\lambda",
        "tau" => r"\tau",
        "sar" => "s_{ar}",
        "srb" => "s_{rb}",
        "sr1" => "s_{r1}",
        "sr2" => "s_{r2}",
        "eps" => r"\epsilon",
        "I" => r"\mathrm{i}",
        "Pi" => r"\pi",
        _ => "",
    };
    if !known.is_empty() {
        return known.to_owned();
    }
    let (head, indices) = split_symbol(name);
    let stem = head.trim_end_matches(|last: char| last.is_ascii_digit());
    match indices.as_slice() {
        [] if stem.len() < head.len() => {
            format!("{}_{{{}}}", latex_word(stem), &head[stem.len()..])
        }
        [] => latex_word(head),
        [only] if head == "Sqrt" => format!(r"\sqrt{{{}}}", latex_word(only)),
        _ => format!("{}_{{{}}}", latex_word(head), indices.into_iter().map(latex_word).join(",")),
    }
}

/// A name as text in mathematics mode. Nothing in it can become a command.
fn latex_word(word: &str) -> String {
    let (mut text, mut rest, mut letters) = (String::new(), word, 0);
    while let Some(next) = rest.chars().next() {
        let named = rest.strip_prefix(r"\[").and_then(|inside| inside.split_once(']'));
        if let Some((name, after)) = named
            && let Some(command) = greek::latex(name)
        {
            text.extend(["{", command, "}"]);
            rest = after;
            continue;
        }
        match next {
            '_' | '%' | '$' | '&' | '#' | '{' | '}' => text.extend(['\\', next]),
            '"' => {}
            '^' => text.push_str(r"{\wedge}"),
            '\\' => text.push_str(r"{\backslash}"),
            '~' => text.push_str(r"{\sim}"),
            _ if next.is_ascii_graphic() => text.push(next),
            _ => text.push('?'),
        }
        letters += usize::from(!next.is_ascii_digit());
        rest = &rest[next.len_utf8()..];
    }
    if letters > 1 { format!(r"\mathrm{{{text}}}") } else { text }
}
