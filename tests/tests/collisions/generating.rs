//! `generate`.

use std::io::Read;
use std::process::{Command, Stdio};

use itertools::Itertools;
use triskelia_syntax::event::Events;
use triskelia_tests::command;

use crate::{DRELL_YAN, THREE_JETS, assert_agree, estimate, layout, run};

/// The mean over the groups of a file of their weights, where `counts` holds of the final momenta.
pub(crate) fn mean(file: &str, counts: impl Fn(&[[f64; 4]]) -> bool) -> [f64; 2] {
    let events = Events::open(file.as_bytes(), 1e-8).unwrap().map(Result::unwrap);
    let groups = events.enumerate().chunk_by(|(number, event)| event.group.ok_or(*number));
    let weight = |(_, event): (usize, triskelia::phase_space::Event)| {
        let finals = event.particles.iter().map(|it| it.momentum).filter(|p| p[0] > 0.0);
        if counts(&finals.collect_vec()) { event.weight.unwrap() } else { 0.0 }
    };
    let sums = groups.into_iter().map(|(_, group)| group.map(weight).sum::<f64>()).collect_vec();
    let count = sums.len() as f64;
    let mean = sums.iter().sum::<f64>() / count;
    [mean, sums.iter().map(|sum| (sum - mean).powi(2)).sum::<f64>().sqrt() / count]
}

#[test]
fn groups_of_partons_give_the_prediction() {
    let line = format!("predict|{DRELL_YAN}|--observable=pt(e+)=20,35|--events=1e5|--format=json");
    let expected = estimate(&run(&line).json()["distributions"][0], "nlo", 0);
    let file = run(&format!("generate|{DRELL_YAN}|--partons|--count=1e4")).succeeds();
    assert!(file.contains(r"W Default\|MUR0.5_MUF0.5\|MUR2_MUF2\|MUR0.5_MUF1\|"));
    assert_agree(
        mean(&file, |finals| (20.0..35.0).contains(&finals[0][1].hypot(finals[0][2]))),
        expected,
        0.08,
    );
}

#[test]
fn a_built_in_process_is_normalised_as_its_prediction() {
    // Two jets have all of the rate.
    for (process, correction) in [("photon-2", 2.0), ("higgs-2", 215.0 / 6.0)] {
        let file =
            run(&format!("generate|{process}|--count=20|--alpha-s=0.1|--energy=50")).succeeds();
        let [value, _] = mean(&file, |_| true);
        assert_agree([value, 1e-3], [1.0 + 0.1 / std::f64::consts::TAU * correction, 0.0], 1e-3);
    }
}

/// The correction takes a sixth off the share of the softest jets.
#[test]
fn jets_from_a_table_are_those_that_are_sampled() {
    let is_soft = |jets: &[[f64; 4]]| jets.iter().any(|jet| jet[0] > 0.495 * 91.188);
    let flags = "--energy=91.188|--jets=durham(y=0.0005)|--alpha-s=0.118|--scale=0.5";
    let share = |process: &str, count: u32| {
        let file = run(&format!("generate|{process}|{flags}|--count={count}")).succeeds();
        mean(&file, is_soft).map(|it| it / mean(&file, |_| true)[0])
    };
    let tabled = share("photon-3", 20_000);
    assert_agree(tabled, share("a > j j j|--lambda=symmetric", 4000), 0.04);
    assert!(share("photon-3|--order=lo", 20_000)[0] > 1.1 * tabled[0]);
}

#[test]
fn a_file_says_what_it_is_on_any_number_of_threads() {
    let line = format!("generate|{THREE_JETS}|--count=300|--seed=7");
    let done = run(&format!("{line}|--threads=1"));
    let head = &done.stdout[..done.stdout.find("</event>").unwrap()];
    insta::assert_snapshot!(layout(head));
    assert!(done.stderr.contains("% of them negative") && done.stderr.ends_with(" pb\n"));
    assert_eq!(done.stdout.matches("<event>").count(), 300);
    assert_eq!(done.succeeds(), run(&format!("{line}|--threads=3")).succeeds());
}

#[test]
fn a_signal_leaves_a_whole_file_and_a_closed_pipe_no_error() {
    for is_signalled in [true, false] {
        let mut line = command(&["generate", "h > j j", "--count=1e6", "--partons", "--order=lo"]);
        let mut child = line.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut pipe, mut text) = (child.stdout.take().unwrap(), vec![0; 1000]);
        pipe.read_exact(&mut text).unwrap();
        if is_signalled {
            let kill = format!("kill -TERM {}", child.id());
            assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
            pipe.read_to_end(&mut text).unwrap();
            assert!(text.ends_with(b"END_EVENT_LISTING\n\n"));
        }
        drop(pipe);
        let output = child.wait_with_output().unwrap();
        let notes = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{notes}");
        assert!(
            if is_signalled { notes.contains("the file is complete") } else { notes.is_empty() },
            "{notes}"
        );
    }
}

#[test]
fn what_makes_no_sense_is_refused() {
    let cases = [
        ("docs/examples/yukawa.ron".to_owned(), "no process file"),
        ("photon-3".to_owned(), "infinite"),
        ("photon-2|--set=nf=4".to_owned(), "nc = 3 and nf = 5"),
        ("photon-2|--alpha-s=0.1|--alpha-s-mz=0.1".to_owned(), "--alpha-s-mz is not for"),
        (format!("{DRELL_YAN}|--alpha-s=0.1"), "bring their own"),
        (format!("{THREE_JETS}|--output=events.lhe.gz"), "not compressed"),
    ];
    for (line, phrase) in cases {
        run(&format!("generate|{line}|--count=1")).fails(2, &[phrase]);
    }
}
