//! Prints a certificate, with the rules and the problem that it embeds, for the verified checker in `spec/coq`.

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use hornlocal_certs::Certificate;
use hornlocal_tests::hand_over;

const UNUSABLE: u8 = 1;
const BAD_USAGE: u8 = 2;

fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    let [file] = arguments.as_slice() else {
        eprintln!("usage: hornlocal-hand-over CERT | verified-check");
        return ExitCode::from(BAD_USAGE);
    };
    match print(Path::new(file)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(reason) => {
            eprintln!("hornlocal-hand-over: {}: {reason}", file.display());
            ExitCode::from(UNUSABLE)
        }
    }
}

fn print(file: &Path) -> Result<(), Box<dyn std::error::Error>> {
    let certificate = Certificate::decode(&std::fs::read(file)?)?;
    std::io::stdout().write_all(hand_over(&certificate)?.as_bytes())?;
    Ok(())
}
