//! Every command that the README, the manual and `--help` show, run as shown.
//!
//! In a `console` block, a line that starts with `$ ` is a command, and the lines up to the next
//! are its standard output. A line that is only `…` stands for any lines, and `…` at the end of a
//! line for the rest of it. The commands of one page run in order in one fresh directory.
#![cfg(unix)]

use std::path::PathBuf;
use std::process::Command;

use itertools::Itertools;
use tempfile::TempDir;
use triskelia_tests::{Run, artifacts, installed, triskelia, workspace};

/// The outside programs that a command may start.
const PROGRAMS: [&str; 8] = ["form", "Singular", "cc", "gcc", "c++", "g++", "gfortran", "pdflatex"];

struct Shell(TempDir);

impl Shell {
    fn new() -> Self {
        let directory = tempfile::tempdir().unwrap();
        for folder in ["docs", "fixtures"] {
            std::os::unix::fs::symlink(workspace().join(folder), directory.path().join(folder))
                .unwrap();
        }
        Self(directory)
    }

    fn run(&self, script: &str) -> Run {
        let path =
            format!("{}:{}", artifacts().display(), std::env::var("PATH").unwrap_or_default());
        Run::of(
            Command::new("bash").args(["-c", script]).env("PATH", path).current_dir(self.0.path()),
            "",
        )
    }
}

/// The outside programs that a script needs: `form` as a command is one, `--format form` is not.
fn needs(script: &str) -> Vec<&'static str> {
    let starts = script.split(['\n', '|', ';', '&', '(']).filter_map(|part| words(part).next());
    let started = starts.filter_map(|start| PROGRAMS.into_iter().find(|&program| program == start));
    let as_backend = words(script).any(|word| word == "singular").then_some("Singular");
    started.chain(as_backend).unique().collect()
}

fn words(script: &str) -> impl Iterator<Item = &str> {
    script.split_whitespace().map(|word| word.trim_start_matches("./"))
}

/// The files that a command names as its output.
fn outputs(command: &str) -> Vec<String> {
    let named = words(command).tuple_windows().filter_map(|(before, word)| match before {
        ">" | ">>" | "-o" | "--output" => Some(word),
        _ => word.strip_prefix('>').filter(|file| !file.is_empty()),
    });
    named.map(str::to_owned).collect()
}

/// The commands of a page, each with the lines shown after it.
fn commands(page: &str) -> Vec<(String, Vec<&str>)> {
    let mut commands: Vec<(String, Vec<&str>)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        let mut lines = block.lines().take_while(|line| *line != "```");
        while let Some(line) = lines.next() {
            match line.strip_prefix("$ ") {
                Some(start) => {
                    let mut command = start.to_owned();
                    while command.ends_with(['\\', '|']) {
                        command = format!("{command}\n{}", lines.next().unwrap());
                    }
                    commands.push((command, Vec::new()));
                }
                None => commands.last_mut().expect("a block starts with a command").1.push(line),
            }
        }
    }
    commands
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        (["…", rest @ ..], _) => (0..=printed.len()).any(|skip| matches(rest, &printed[skip..])),
        ([line, shown @ ..], [actual, printed @ ..]) => {
            line.strip_suffix('…')
                .map_or(line.trim_end() == actual.trim_end(), |start| actual.starts_with(start))
                && matches(shown, printed)
        }
        _ => shown.is_empty() && printed.is_empty(),
    }
}

fn pages() -> Vec<PathBuf> {
    let docs =
        std::fs::read_dir(workspace().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|end| end == "md"))
        .chain([workspace().join("README.md")])
        .sorted()
        .collect()
}

/// What is wrong with the commands of a page. A command is skipped if it needs a program that
/// `has` denies, or a file that a skipped command would have written.
fn faults(page: &str, has: impl Fn(&str) -> bool) -> Vec<String> {
    let (shell, mut faults) = (Shell::new(), Vec::new());
    let (mut unwritten, mut has_skipped) = (Vec::new(), false);
    for (command, shown) in commands(page) {
        let lacks_file = words(&command).any(|word| unwritten.iter().any(|file| file == word));
        let run =
            (!lacks_file && needs(&command).into_iter().all(&has)).then(|| shell.run(&command));
        // A FORM program names its output files itself.
        match run.filter(|run| !(has_skipped && run.stderr.contains("No such file"))) {
            None => {
                has_skipped = true;
                unwritten.extend(outputs(&command));
            }
            Some(run)
                if run.status == Some(0) && matches(&shown, &run.stdout.lines().collect_vec()) => {}
            Some(run) => {
                let printed: String = run.stdout.chars().take(3000).collect();
                faults.push(format!("$ {command}\n{printed}{}", run.stderr));
            }
        }
    }
    faults
}

#[test]
fn the_pages_show_what_their_commands_print() {
    // `PAGE=reducing.md` runs that page alone.
    let only = std::env::var("PAGE").ok();
    let chosen = |path: &PathBuf| only.as_ref().is_none_or(|name| path.ends_with(name));
    let of_page = |path: PathBuf| {
        let faults = faults(&std::fs::read_to_string(&path).unwrap(), installed);
        faults.into_iter().map(move |fault| format!("{}: {fault}", path.display()))
    };
    let pages = pages().into_iter().filter(chosen).collect_vec();
    assert!(!pages.is_empty(), "there is no page {only:?}");
    let faults = pages.into_iter().flat_map(of_page).join("\n");
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn a_missing_program_skips_only_what_needs_it() {
    let page = "```console\n$ form square.frm > square.log\n$ cat square.log | tee copy\n\
                $ cat written-by-form.txt\n$ echo --format form\nwrong\n$ echo right\nright\n```";
    assert_eq!(faults(page, |_| false), ["$ echo --format form\n--format form\n"]);
    assert_eq!(needs("triskelia reduce --backend singular | cc -x c -"), ["cc", "Singular"]);
}

#[test]
fn output_that_differs_is_noticed() {
    assert!(matches(&["a", "…", "c…"], &["a", "b", "b", "cd"]));
    assert!(!matches(&["a", "…", "c"], &["a", "b", "cd"]));
    assert!(!matches(&["a"], &["a", "b"]));
}

#[test]
fn links_lead_to_files_and_the_readme_lists_every_page() {
    let readme = std::fs::read_to_string(workspace().join("README.md")).unwrap();
    for path in pages() {
        let (page, name) =
            (std::fs::read_to_string(&path).unwrap(), path.file_name().unwrap().display());
        assert!(
            path.ends_with("README.md") || readme.contains(&format!("(docs/{name})")),
            "{name} is not listed"
        );
        let prose =
            page.split("```").step_by(2).flat_map(|part| part.split('`').step_by(2)).join(" ");
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let exists = link.is_empty()
                || link.starts_with("https://")
                || path.with_file_name(link).exists();
            assert!(exists, "{name} links to {link}");
        }
    }
}

#[test]
fn every_help_has_an_example_that_runs() {
    let help = triskelia(&["--help"]).succeeds();
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names = listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&name| name != "help")
        .collect_vec();
    assert!(names.len() >= 12, "{names:?}");
    for name in names {
        let help = triskelia(&[name, "--help"]).succeeds();
        let example =
            help.lines().skip_while(|line| !line.starts_with("Example")).skip(1).join("\n");
        assert!(example.contains(&format!("triskelia {name}")), "{name} has no example");
        if needs(&example).into_iter().all(installed) {
            let run = Shell::new().run(&format!("set -e\n{example}"));
            assert_eq!(run.status, Some(0), "{example}\n{}", run.stderr);
        }
    }
}
