#[cfg(feature = "notices")]
mod notices;

fn main() {
    println!("cargo::rerun-if-changed=../Cargo.lock");
    #[cfg(feature = "notices")]
    notices::write().expect("cannot gather the licences of the dependencies");
}
