//! `hodo manual`: one page for the program and all its subcommands.

use std::io;

use clap_mangen::Man;

pub(super) fn page(command: clap::Command) -> io::Result<String> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let (man, mut roff) = (Man::new(command.clone()), Vec::new());
    man.render_title(&mut roff)?;
    man.render_name_section(&mut roff)?;
    man.render_synopsis_section(&mut roff)?;
    man.render_description_section(&mut roff)?;
    man.render_options_section(&mut roff)?;
    let mut page = String::from_utf8_lossy(&roff).into_owned();
    for subcommand in command.get_subcommands() {
        let (man, mut roff) = (Man::new(subcommand.clone()), Vec::new());
        man.render_synopsis_section(&mut roff)?;
        man.render_description_section(&mut roff)?;
        man.render_options_section(&mut roff)?;
        page += &format!(".SH \"HODO {}\"\n", subcommand.get_name().to_uppercase());
        for line in String::from_utf8_lossy(&roff).lines() {
            page += if line.starts_with(".SH") { ".PP" } else { line };
            page.push('\n');
        }
    }
    Ok(page + ".SH CONVENTIONS\n" + super::CONVENTIONS + "\n")
}
