//! Asking for a path: the system's dialog, with a typed path beside it for systems that have none.

use std::path::{Path, PathBuf};

use crossbeam_channel::{Receiver, bounded, never};
use egui::{Key, RichText, TextEdit, Ui};

use super::{Purpose, TABLE_EXTENSIONS};
use crate::app::App;
use crate::app::dialogs::Dialog;
use crate::app::document::Source;
use crate::worker::spawn;

pub struct PathPrompt {
    purpose: Purpose,
    text: String,
    typed: bool,
    complaint: Option<String>,
    system_dialog: Receiver<Option<PathBuf>>,
    /// A missing system dialog answers just as Cancel does, but it never takes the focus from this window.
    lost_focus: bool,
}

impl Purpose {
    fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open a case, a mesh, a saved run or a lesson",
            Self::Table => "Open a table of measurements",
            Self::Lesson => "Open a lesson",
            Self::SaveCase(_) => "Save the case",
            Self::Export(_) => "Export",
        }
    }

    /// The extension of the file that it writes, if it writes one.
    fn writes(&self) -> Option<&'static str> {
        match self {
            Self::SaveCase(_) => Some("toml"),
            Self::Export(product) => Some(product.extension()),
            Self::Open | Self::Table | Self::Lesson => None,
        }
    }

    fn extensions(&self) -> Vec<&'static str> {
        match self {
            Self::Open => vec!["toml", "bowshock", "su2", "msh", "md"],
            Self::Table => TABLE_EXTENSIONS.to_vec(),
            Self::Lesson => vec!["md"],
            Self::SaveCase(_) | Self::Export(_) => self.writes().into_iter().collect(),
        }
    }

    fn completed(&self, path: PathBuf) -> PathBuf {
        match self.writes() {
            Some(extension) if path.extension().is_none() => path.with_extension(extension),
            _ => path,
        }
    }
}

impl App {
    pub(in crate::app) fn ask_path(&mut self, purpose: Purpose) {
        let folder = match &self.document.source {
            Source::File(path) => path.parent().map(Path::to_owned).unwrap_or_default(),
            _ => std::env::current_dir().unwrap_or_default(),
        };
        let name = purpose.writes().map(|extension| format!("{}.{extension}", self.document.stem()));
        let text = folder.join(name.as_deref().unwrap_or_default()).display().to_string();
        let mut system_dialog = never();
        if self.host.native_dialogs {
            let (sender, receiver) = bounded(1);
            system_dialog = receiver;
            let (title, extensions, ctx) = (purpose.title(), purpose.extensions(), self.ctx.clone());
            spawn("file dialog", move || {
                let dialog = rfd::FileDialog::new().set_title(title).set_directory(folder);
                let dialog = dialog.add_filter(extensions.join(", "), &extensions);
                drop(sender.send(match name {
                    Some(name) => dialog.set_file_name(name).save_file(),
                    None => dialog.add_filter("All files", &["*"]).pick_file(),
                }));
                ctx.request_repaint();
            });
        }
        let prompt = PathPrompt { purpose, text, typed: false, complaint: None, system_dialog, lost_focus: false };
        self.dialog = Some(Dialog::Path(prompt));
    }

    pub(in crate::app) fn path_prompt(&mut self, ui: &mut Ui, mut prompt: PathPrompt) {
        ui.set_width(520.0);
        ui.heading(prompt.purpose.title());
        let field = ui.add(TextEdit::singleline(&mut prompt.text).desired_width(f32::INFINITY)).accessible_name("Path");
        prompt.typed |= field.changed();
        prompt.lost_focus |= !ui.input(|input| input.focused);
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        let typed = prompt.purpose.completed(expanded(&prompt.text));
        let replaces = prompt.purpose.writes().is_some() && typed.is_file();
        match &prompt.complaint {
            Some(complaint) if !field.changed() => {
                drop(ui.label(RichText::new(complaint).color(ui.visuals().error_fg_color)))
            }
            _ if replaces => drop(ui.label(RichText::new("This file exists.").color(ui.visuals().warn_fg_color))),
            _ => drop(ui.weak("Type a path, or choose one in the system's dialog if it has opened.")),
        }
        prompt.complaint.take_if(|_| field.changed());
        let verb = if replaces {
            "Replace"
        } else if prompt.purpose.writes().is_some() {
            "Write"
        } else {
            "Open"
        };
        let [confirmed, cancelled] = ui.horizontal(|ui| [verb, "Cancel"].map(|label| ui.button(label).clicked())).inner;
        let chosen = match prompt.system_dialog.try_recv() {
            _ if cancelled => return,
            Ok(None) if !prompt.typed && prompt.lost_focus => return,
            // The system's dialog asked before replacing the name as it was typed, not a completed one.
            Ok(Some(path)) => {
                let completed = prompt.purpose.completed(path.clone());
                prompt.text = completed.display().to_string();
                (completed == path || !completed.exists()).then_some(completed)
            }
            _ => (confirmed || entered && !replaces).then_some(typed),
        };
        if let Some(path) = chosen {
            let Some(refusal) = self.use_path(prompt.purpose, &path) else { return };
            (prompt.purpose, prompt.complaint) = (refusal.purpose, Some(refusal.reason));
        }
        self.dialog = Some(Dialog::Path(prompt));
    }
}

/// Takes a path as a shell or a file manager gives it: in quotes, or from `~`.
fn expanded(text: &str) -> PathBuf {
    let text = text.trim().trim_matches('"');
    text.strip_prefix("~/").zip(dirs::home_dir()).map_or_else(|| text.into(), |(rest, home)| home.join(rest))
}
