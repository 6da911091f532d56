use crate::{
    common::{Folder, project},
    run_python,
};

#[test]
fn the_package_passes_its_own_tests() {
    let tests = project().join("python/tests").display().to_string();
    let folder = Folder::new();
    let scratch = format!("--basetemp={}", folder.path("scratch").display());
    let said = run_python(&folder, &["-m", "pytest", "-q", &scratch, &tests]).succeeds();
    assert!(said.contains(" passed") && !said.contains("skipped"), "{said}");
}

#[test]
#[ignore = "long"]
fn the_stubs_are_those_of_the_extension() {
    let folder = Folder::new();
    let check = || run_python(&folder, &["-m", "mypy.stubtest", "locogen._native"]);
    check().succeeds();
    folder.edit("site/locogen/_native.pyi", "def mode(self, mode:", "def mode(self, number:");
    let said = crate::failure_of(check());
    assert!(said.contains("Code.mode is inconsistent"), "{said}");
}
