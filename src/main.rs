fn main() -> std::process::ExitCode {
    bowshock::command_line()
}
