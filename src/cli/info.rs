use anyhow::Result;

use super::{code_args::CodeArgs, print_json};

/// Show a code's figures as JSON
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    code: CodeArgs,
}

pub fn run(args: Args) -> Result<()> {
    print_json(&args.code.codec()?.info())
}
