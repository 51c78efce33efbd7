//! What can go wrong between a module and running code.

/// Each message is complete, and meant for the user.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A target, a processor or a dispatch form that is unknown, or that a back end lacks.
    #[error("{0}")]
    Unsupported(String),
    #[error("cannot run `{tool}`, which {target} needs: {advice}")]
    MissingTool { tool: String, target: String, advice: String },
    #[error("`{tool}` failed ({status}){}{output}", if output.is_empty() { "" } else { ":\n" })]
    ToolFailed { tool: String, status: String, output: String },
    #[error("the foreign symbol `{0}` is not defined in this process")]
    UndefinedSymbol(String),
    #[error("cannot {action}: {cause}")]
    Io { action: String, cause: std::io::Error },
    /// A code generator rejected what it was given.
    #[error("the {backend} back end failed: {message}")]
    Generation { backend: &'static str, message: String },
}

impl Error {
    /// For `map_err`: `action` completes "cannot ...".
    pub fn io(action: impl Into<String>) -> impl FnOnce(std::io::Error) -> Error {
        move |cause| Error::Io { action: action.into(), cause }
    }
}
