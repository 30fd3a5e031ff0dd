//! The crate of docs/extending.md, built outside the workspace as its reader would.

use std::fs;
use std::path::Path;
use std::process::Command;

use triskelia_tests::{triskelia, workspace};

use crate::{IDENTITY, run, with_backend};

/// The first block of the page in this language.
fn block<'a>(page: &'a str, language: &str) -> &'a str {
    let (_, rest) = page.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0
}

#[test]
#[ignore = "slow"]
fn the_example_builds_conforms_and_has_its_panic_reported() {
    let page = fs::read_to_string(workspace().join("docs/extending.md")).unwrap();
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("recipe");
    fs::create_dir_all(root.join("src")).unwrap();
    let manifest = block(&page, "toml").replace("../triskelia", workspace().to_str().unwrap());
    fs::write(root.join("Cargo.toml"), manifest + "[workspace]\n[profile.dev]\ndebug = false\n")
        .unwrap();
    fs::copy(workspace().join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
    let cargo = |source: &str, action: &str| {
        fs::write(root.join("src/lib.rs"), source).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        run(cargo.args([action, "--offline", "--target-dir", "target"]).current_dir(&root))
            .succeeds()
    };
    let (source, library) =
        (block(&page, "rust"), root.join("target/debug/libtriskelia_recipe.so"));

    assert!(cargo(source, "test").contains("conforms_in_minimal_cofactors ... ok"));
    cargo(source, "build");
    assert_eq!(
        run(&mut with_backend(IDENTITY, &library)).succeeds(),
        triskelia(IDENTITY).succeeds()
    );

    cargo(&source.replace("self.0.lifts(ring, divisions)", "panic!(\"out of cheese\")"), "build");
    run(&mut with_backend(IDENTITY, &library))
        .fails(3, &["backend", "recipe", "it panicked: out of cheese"]);
}
