//! The order file that we write, and the provider's answer to it.

use itertools::Itertools;
use triskelia_model::{Boson, Channel, Particle};

/// The longest contract that is read.
pub(super) const MAX_BYTES: usize = 1 << 24;

/// The order for the loops of these channels.
pub(super) fn order(channels: &[Channel]) -> String {
    let is_effective = channels.iter().any(|channel| channel.boson() == Boson::HiggsToGluons);
    let model = if is_effective { "HEFT" } else { "SMdiag" };
    let head = format!(
        "InterfaceVersion BLHA2\nModel {model}\nCorrectionType QCD\nIRregularisation CDR\n\
         AmplitudeType Loop\n"
    );
    let numbers = |particles: &[Particle]| particles.iter().map(|p| p.pdg()).join(" ");
    let request = |channel: &Channel| {
        let (strong, weak) =
            (channel.alpha_s_power(), channel.particles().len() - channel.partons());
        let (incoming, outgoing) = (numbers(channel.incoming()), numbers(channel.outgoing()));
        format!("CouplingPower QCD {strong}\nCouplingPower QED {weak}\n{incoming} -> {outgoing}\n")
    };
    head + &channels.iter().map(request).join("")
}

/// The lines that are more than a comment, with their numbers.
fn statements(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.lines().map(|line| line.split('#').next().unwrap_or(line).trim());
    (1..).zip(lines).filter(|(_, line)| !line.is_empty())
}

/// The label of each process of `order`, if `contract` agrees to every line of it.
#[doc(hidden)]
pub fn read_contract(order: &str, contract: &str) -> Result<Vec<i32>, String> {
    let (mut answers, mut labels) = (statements(contract), Vec::new());
    let words = |text: &str| text.split_whitespace().map(str::to_lowercase).collect_vec();
    for (_, request) in statements(order) {
        let Some((number, line)) = answers.next() else {
            return Err(format!("its contract ends before `{request}`"));
        };
        let answer = match line.split_once('|') {
            Some((asked, answer)) if words(asked) == words(request) => answer.trim(),
            _ => return Err(format!("line {number} of its contract does not answer `{request}`")),
        };
        let label = match &words(answer)[..] {
            [ok] if ok == "ok" && !request.contains("->") => continue,
            [count, label] if count == "1" && request.contains("->") => label.parse::<i32>().ok(),
            _ => None,
        };
        labels.push(label.ok_or_else(|| format!("it answers `{request}` with {answer:?}"))?);
    }
    match answers.next() {
        Some((number, _)) => Err(format!("line {number} of its contract was not ordered")),
        None => Ok(labels),
    }
}

#[cfg(test)]
mod tests {
    use super::read_contract;

    const ORDER: &str = "Model SMdiag\n1 -1 -> 21 21\n";

    #[test]
    fn a_contract_may_have_comments_and_other_spacing() {
        let contract = "# signed\r\n\r\nmodel  SMdiag | Ok # fine\r\n1 -1 -> 21 21|1   7";
        assert_eq!(read_contract(ORDER, contract), Ok(vec![7]));
    }

    #[test]
    fn a_contract_that_is_not_a_plain_yes_is_refused() {
        for (contract, reason) in [
            (ORDER, "line 1 of its contract does not answer `Model SMdiag`"),
            ("Model SMdiag | OK", "its contract ends before `1 -1 -> 21 21`"),
            ("Model SMdiag | Error: no", "it answers `Model SMdiag` with \"Error: no\""),
            ("Model SMdiag | OK\n2 -2 -> 21 21 | 1 1", "line 2 of its contract does not answer"),
            ("Model SMdiag | OK\n1 -1 -> 21 21 | OK", "with \"OK\""),
            ("Model SMdiag | OK\n1 -1 -> 21 21 | 2 3 4", "with \"2 3 4\""),
            ("Model SMdiag | OK\n1 -1 -> 21 21 | 1 3\nMore | OK", "line 3 of its contract was not"),
        ] {
            let error = read_contract(ORDER, contract).unwrap_err();
            assert!(error.contains(reason), "{error}");
        }
    }
}
