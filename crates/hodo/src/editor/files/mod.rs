//! Opening, saving, importing and exporting, with the questions that guard against loss.
//!
//! At most one [`Dialog`] is up at a time. It carries what should happen after it.

mod airfoil;
mod autosave;
mod chooser;
mod dialogs;
mod export;
mod import;
mod origin;
mod real_size;
mod seams;
mod system_dialog;
mod track;

use std::path::{Path, PathBuf};

use eframe::egui::Context;
use hodo_core::Align;
use hodo_doc::{Document, FileError, Format, Loaded, Underlay, Units};

use self::airfoil::ChordForm;
use self::autosave::{Autosave, Orphan};
use self::chooser::Chooser;
use self::export::ExportForm;
use self::import::ImportForm;
use self::origin::Origin;
use self::real_size::RealSizeForm;
use self::seams::SeamTable;
use super::actions::drawing;
use super::banner::Banner;
use super::canvas::envelope;
use super::examples::EXAMPLES;
use super::job::Job;
use super::session::Session;
use super::settings::Settings;
use super::shaping;

/// The extensions of pictures to trace.
pub const PICTURES: &[&str] = &["png", "jpg", "jpeg"];

/// Something that replaces the open document.
pub enum Intent {
    New,
    Open,
    OpenFile(PathBuf),
    /// The same, after showing the options of an import.
    OpenWithOptions(PathBuf),
    Example(usize),
    Restore(Box<Orphan>),
    Quit,
}

/// What a file is being chosen for.
enum Purpose {
    Open,
    Import,
    /// With what the save was holding up.
    Save(Option<Intent>),
    Export,
    Seams(SeamTable),
    Picture,
}

/// The result of work on another thread.
enum Done {
    Opened(Origin, Box<Loaded>),
    /// With the state of the history that was saved.
    Saved(Origin, u64, Option<Intent>),
    Exported(PathBuf, Vec<String>),
    Picture(Underlay),
}

struct Work {
    verb: &'static str,
    /// A save is one step, which cannot be stopped halfway.
    can_stop: bool,
    job: Job<Result<Done, FileError>>,
}

enum Dialog {
    Unsaved(Intent),
    Recover(Box<Orphan>),
    Import(Box<ImportForm>),
    RealSize(RealSizeForm),
    Chord(ChordForm),
    Seams(SeamTable),
    Export,
    Choosing(Purpose, Chooser),
    /// With the reason for asking.
    Replace(Purpose, PathBuf, &'static str),
    Working(Work),
    Failed(&'static str, String),
}

/// The parts of the editor that file operations change.
pub struct Workspace<'a> {
    pub ctx: &'a Context,
    pub session: &'a mut Session,
    pub settings: &'a mut Settings,
}

#[derive(Default)]
pub struct Files {
    origin: Origin,
    dialog: Option<Dialog>,
    autosave: Option<Autosave>,
    /// Work from earlier runs that is still to be offered.
    orphans: Vec<Orphan>,
    export: ExportForm,
    /// What is said above the canvas until it is dismissed.
    pub banner: Option<Banner>,
    /// Set when another document has taken the place of the last. The editor clears it.
    pub has_opened: bool,
    /// Set when the drawing has grown. The editor clears it.
    pub has_imported: bool,
    /// Set when it has changed its size. The editor clears it.
    pub has_resized: bool,
    /// Set when a picture has been added. The editor clears it.
    pub has_picture: bool,
    /// Set when nothing stands in the way of closing the window.
    pub may_quit: bool,
}

impl Files {
    /// Autosaves into this folder, and offers the work that earlier runs left there.
    pub fn protect(&mut self, ctx: &Context, folder: PathBuf) {
        self.orphans = Orphan::all_in(&folder);
        self.autosave = Some(Autosave::start(ctx.clone(), folder));
    }

    pub fn name(&self) -> &str {
        &self.origin.name
    }

    pub fn is_busy(&self) -> bool {
        self.dialog.is_some()
    }

    /// Whether the dialog that is up has to end before another can take its place.
    pub fn must_finish(&self) -> bool {
        matches!(self.dialog, Some(Dialog::Working(..) | Dialog::Choosing(..)))
    }

    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        matches!(&self.dialog, Some(Dialog::Import(form)) if form.is_reading())
            || matches!(self.dialog, Some(Dialog::Export) if self.export.is_trying())
            || matches!(self.dialog, Some(Dialog::Working(..)))
    }

    /// Does it, once unsaved work has been dealt with.
    pub fn request(&mut self, workspace: &mut Workspace, intent: Intent) {
        if workspace.session.is_changed() {
            self.dialog = Some(Dialog::Unsaved(intent));
        } else {
            self.proceed(workspace, intent);
        }
    }

    fn proceed(&mut self, workspace: &mut Workspace, intent: Intent) {
        match intent {
            Intent::New => self.replace(workspace, Document::default(), Origin::default()),
            Intent::Open => self.choose(workspace, Purpose::Open),
            Intent::OpenFile(file) => self.run(workspace, Purpose::Open, file),
            Intent::OpenWithOptions(file) => self.preview(file, true),
            Intent::Example(index) => match Document::from_json(EXAMPLES[index].text) {
                Ok(document) => {
                    self.replace(workspace, document, Origin::named(EXAMPLES[index].name))
                }
                Err(error) => self.fail("Open", error),
            },
            Intent::Restore(orphan) => {
                let Orphan { document: Ok(document), origin, slot } = *orphan else { return };
                self.replace(workspace, document, origin);
                workspace.session.mark_saved(None);
                self.autosave.as_ref().inspect(|autosave| autosave.adopt(slot));
            }
            Intent::Quit => self.may_quit = true,
        }
    }

    fn replace(&mut self, workspace: &mut Workspace, document: Document, origin: Origin) {
        *workspace.session = Session::new(document);
        (self.origin, self.has_opened) = (origin, true);
        self.banner = workspace.session.view.hint.clone().map(|hint| Banner::new(hint, &[]));
        if let Some(autosave) = &mut self.autosave {
            autosave.forget();
        }
    }

    pub fn save(&mut self, workspace: &mut Workspace, then: Option<Intent>) {
        match self.origin.file.clone() {
            Some(file) if self.origin.was_changed_on_disk() => {
                let why = "Another program has changed it since it was opened or last saved.";
                self.dialog = Some(Dialog::Replace(Purpose::Save(then), file, why));
            }
            Some(file) => self.run(workspace, Purpose::Save(then), file),
            None => self.choose(workspace, Purpose::Save(then)),
        }
    }

    pub fn save_as(&mut self, workspace: &mut Workspace) {
        self.choose(workspace, Purpose::Save(None));
    }

    pub fn import(&mut self, workspace: &mut Workspace) {
        self.choose(workspace, Purpose::Import);
    }

    /// Puts a picture under the drawing. Without a file, it asks for one.
    pub fn add_picture(&mut self, workspace: &mut Workspace, file: Option<PathBuf>) {
        match file {
            Some(file) => self.run(workspace, Purpose::Picture, file),
            None => self.choose(workspace, Purpose::Picture),
        }
    }

    fn preview(&mut self, file: PathBuf, opens: bool) {
        self.dialog = Some(Dialog::Import(Box::new(ImportForm::new(file, opens))));
    }

    /// Opens or adds what the form has read.
    fn take_in(&mut self, workspace: &mut Workspace, form: ImportForm) {
        let (file, opens) = (form.file.clone(), form.opens);
        let Some(mut loaded) = form.result() else { return };
        if opens {
            return self.finish(workspace, Done::Opened(Origin::of(&file), loaded.into()));
        }
        let ours = workspace.session.document();
        let is_mixed = (ours.units == Units::Pixels) != (loaded.document.units == Units::Pixels);
        if is_mixed && !ours.paths.is_empty() {
            let in_pixels = if ours.units == Units::Pixels { ours } else { &loaded.document };
            loaded.notes.insert(
                0,
                format!(
                    "Pixels were taken as {:.0} to the inch",
                    25.4 / in_pixels.likely_pixel_size()
                ),
            );
        }
        if loaded.is_airfoil {
            airfoil::pin_ends(&mut loaded);
        }
        let banner = Banner::of(&loaded);
        if drawing::import(workspace.session, loaded.document) {
            workspace.session.commit();
            workspace.settings.remember(&file);
            (self.banner, self.has_imported) = (Some(banner), true);
        }
    }

    pub fn ask_real_size(&mut self, session: &Session) {
        self.dialog = Some(Dialog::RealSize(RealSizeForm::new(session.document())));
    }

    pub fn ask_chord(&mut self, session: &Session) {
        self.dialog = Some(Dialog::Chord(ChordForm::new(session.document())));
    }

    pub fn show_seams(&mut self, session: &Session) {
        self.dialog = Some(Dialog::Seams(SeamTable::new(session)));
    }

    /// Without a format, it offers the last one.
    pub fn export(&mut self, session: &Session, format: Option<Format>) {
        self.export.prepare(session, format);
        self.dialog = Some(Dialog::Export);
    }

    /// The extensions that suit a purpose. The first is added to a name that has none of them.
    fn extensions(&self, purpose: &Purpose) -> &'static [&'static str] {
        match purpose {
            Purpose::Open | Purpose::Import => {
                &["hodo", "svg", "svgz", "dxf", "csv", "tsv", "txt", "dat"]
            }
            Purpose::Save(_) => &["hodo"],
            Purpose::Export => self.export.extensions(),
            Purpose::Seams(_) => &["csv"],
            Purpose::Picture => PICTURES,
        }
    }

    fn choose(&mut self, workspace: &Workspace, purpose: Purpose) {
        let near = self.origin.file.iter().chain(&workspace.settings.recent);
        let folder = near.filter_map(|file| file.parent()).find(|folder| folder.is_dir());
        let folder =
            folder.map(Path::to_owned).or(std::env::current_dir().ok()).unwrap_or_default();
        let extensions = self.extensions(&purpose);
        let stem = self.origin.name.strip_suffix(".hodo").unwrap_or(&self.origin.name);
        // The drawing may have come from a file of this name, which an export must not replace.
        let can_be_read = self.extensions(&Purpose::Open).contains(&extensions[0]);
        let suffix = match purpose {
            Purpose::Export if can_be_read => "-export",
            Purpose::Seams(_) => "-seams",
            _ => "",
        };
        let name = purpose.writes().then(|| format!("{stem}{suffix}.{}", extensions[0]));
        let chooser = Chooser::new(
            workspace.ctx,
            workspace.settings.type_paths,
            purpose.verb(),
            folder,
            name,
            extensions,
        );
        self.dialog = Some(Dialog::Choosing(purpose, chooser));
    }

    /// `confirmed` says whether the system's dialog has already asked about replacing the file.
    fn chosen(
        &mut self,
        workspace: &mut Workspace,
        purpose: Purpose,
        mut file: PathBuf,
        mut confirmed: bool,
    ) {
        let extensions = self.extensions(&purpose);
        let suits =
            |given: &std::ffi::OsStr| extensions.iter().any(|e| given.eq_ignore_ascii_case(e));
        if purpose.writes() && !file.extension().is_some_and(suits) {
            file.add_extension(extensions[0]);
            confirmed = false;
        }
        if purpose.writes() && !confirmed && file.exists() {
            self.dialog = Some(Dialog::Replace(purpose, file, "A file of this name exists."));
        } else {
            self.run(workspace, purpose, file);
        }
    }

    fn run(&mut self, workspace: &mut Workspace, purpose: Purpose, file: PathBuf) {
        let (verb, ctx) = (purpose.verb(), workspace.ctx);
        let can_stop = !matches!(purpose, Purpose::Save(_) | Purpose::Picture);
        let job = match purpose {
            Purpose::Picture => Job::start(ctx, move |_| Underlay::read(&file).map(Done::Picture)),
            Purpose::Open => Job::start(ctx, move |progress| {
                // Stamped first, so that a change during the reading is noticed later.
                let origin = Origin::of(&file);
                let loaded = track::read(&file, progress)?;
                Ok(Done::Opened(origin, loaded.into()))
            }),
            Purpose::Seams(table) => Job::start(ctx, move |_| {
                hodo_doc::save_table(&file, &table.rows())
                    .map(|()| Done::Exported(file, Vec::new()))
            }),
            Purpose::Import => return self.preview(file, false),
            Purpose::Save(then) => {
                let (document, state) =
                    (workspace.session.snapshot(), workspace.session.history().state());
                Job::start(ctx, move |_| {
                    hodo_doc::save(&document, &file)?;
                    Ok(Done::Saved(Origin::of(&file), state, then))
                })
            }
            Purpose::Export => {
                let document = self.export.document(workspace.session);
                let mut options = self.export.options(&workspace.settings.machine, &document);
                let subject =
                    shaping::subject(workspace.session).filter(|_| self.export.wants_envelope());
                let of_span = (self.export.wants_envelope() && subject.is_none())
                    .then(|| workspace.session.snapshot());
                Job::start(ctx, move |progress| {
                    let of_span = of_span.and_then(|whole| whole.live_region(false).ok());
                    options.envelope =
                        subject.and_then(|subject| envelope(&subject, Align::Start)).or(of_span);
                    let warnings = hodo_doc::export(&document, &file, &options, progress)?;
                    Ok(Done::Exported(file, warnings))
                })
            }
        };
        self.dialog = Some(Dialog::Working(Work { verb, can_stop, job }));
    }

    fn finish(&mut self, workspace: &mut Workspace, done: Done) {
        match done {
            Done::Opened(origin, mut loaded) => {
                if loaded.is_airfoil {
                    airfoil::pin_ends(&mut loaded);
                }
                let mut banner = Banner::of(&loaded);
                let file = origin.file.clone().unwrap_or_default();
                workspace.settings.remember(&file);
                // Saving must never write our format over a drawing in another.
                let is_ours = matches!(Format::of(&file), Some(Format::Hodo) | None);
                let stem = file.file_stem().unwrap_or_default().to_string_lossy();
                let has_news = !is_ours || !loaded.notes.is_empty();
                self.replace(
                    workspace,
                    loaded.document,
                    if is_ours { origin } else { Origin::named(&stem) },
                );
                if has_news {
                    banner.file = (!is_ours).then(|| file.clone());
                    banner.is_airfoil = loaded.is_airfoil;
                    self.banner = Some(banner);
                }
            }
            Done::Saved(origin, state, then) => {
                workspace.session.mark_saved(Some(state));
                workspace.session.inform(format!("Saved {}", origin.name));
                origin.file.as_ref().inspect(|file| workspace.settings.remember(file));
                self.origin = origin;
                if let Some(intent) = then {
                    self.proceed(workspace, intent);
                }
            }
            Done::Picture(underlay) => {
                drawing::add_underlay(workspace.session, underlay);
                workspace.session.commit();
                self.has_picture = true;
            }
            Done::Exported(file, warnings) => {
                workspace.session.inform(format!("Exported {}", file.display()));
                if !warnings.is_empty() {
                    self.banner =
                        Some(Banner::new("The file was written. Note:".to_owned(), &warnings));
                }
            }
        }
    }

    fn fail(&mut self, verb: &'static str, cause: impl ToString) {
        self.dialog = Some(Dialog::Failed(verb, cause.to_string()));
    }

    /// Hands unsaved work to the autosave thread. Call it after each frame's edits.
    pub fn autosave(&mut self, session: &mut Session) {
        if let Some(autosave) = &mut self.autosave {
            autosave.track(session, &self.origin, self.may_quit);
        }
    }
}

impl Purpose {
    fn verb(&self) -> &'static str {
        match self {
            Self::Open => "Open",
            Self::Import | Self::Picture => "Import",
            Self::Save(_) => "Save",
            Self::Export | Self::Seams(_) => "Export",
        }
    }

    fn writes(&self) -> bool {
        matches!(self, Self::Save(_) | Self::Export | Self::Seams(_))
    }
}
