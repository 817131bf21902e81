//! The command line: arguments, configuration, progress and exit status. Only this module prints.

mod args;
mod audit;
mod config;
mod console;
mod explain;
mod export;
mod inputs;
mod matching;
mod merge;
mod options;
mod progress;
mod reviewed;
mod unify;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::args::{Arguments, Command};
use crate::concept::{STACK_BYTES, with_stack};
use crate::error::{Error, Result};

#[derive(Clone, Copy)]
enum Status {
    Done = 0,
    /// `--fail-on` applied.
    Failed = 1,
    Error = 2,
}

/// The entry point of the `owltwin` binary. It is no part of the library's interface.
pub fn run_command_line() -> ExitCode {
    let arguments = Arguments::parse();
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if lacks_resources(panic) {
            console::error(&Error::new(
                "cannot start the threads: too little memory, or too many processes; try --jobs 1",
            ));
            std::process::exit(Status::Error as i32);
        }
        report_panic(panic);
    }));
    let status = with_stack(|| run(arguments.command)).unwrap_or_else(|error| {
        console::error(&error);
        Status::Error
    });
    ExitCode::from(status as u8)
}

/// The standard library, rayon and stacker all panic when the system refuses them a thread or a stack.
fn lacks_resources(panic: &std::panic::PanicHookInfo<'_>) -> bool {
    let causes = ["failed to spawn thread", "global thread pool has not been initialized", "mmap failed"];
    panic.payload_as_str().is_some_and(|message| causes.iter().any(|cause| message.contains(cause)))
}

fn run(command: Command) -> Result<Status> {
    match command {
        Command::Audit(arguments) => audit::run(*arguments),
        Command::Explain(arguments) => explain::run(*arguments),
        Command::Match(arguments) => matching::run(*arguments),
        Command::Unify(arguments) => unify::run(*arguments),
        Command::Merge(arguments) => merge::run(*arguments),
        Command::Export(arguments) => export::run(*arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "owltwin", &mut script);
            console::print(&String::from_utf8_lossy(&script), false).map(|_| Status::Done)
        }
    }
}

/// The calling thread becomes one of the workers, so one job means one thread.
fn start_threads(jobs: Option<usize>) -> Result<()> {
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(jobs.unwrap_or(0)).stack_size(STACK_BYTES).use_current_thread();
    pool.build_global().map_err(|error| Error::new(format!("cannot start the threads: {error}; try fewer --jobs")))
}
