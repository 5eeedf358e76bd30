//! Fonts, spacing and colours.

use std::sync::Arc;

use eframe::egui::{
    Color32, Context, FontData, FontDefinitions, FontFamily, FontId, RichText, Stroke, Style,
    TextStyle, Theme, Ui, vec2,
};

use hodo_doc::Colour;

const BOLD: &str = "Inter SemiBold";
const ICONS: &str = "Lucide";
/// A colour is a grey if its parts differ by less than this.
const GREY: u8 = 24;
/// The least difference in brightness between a line and the paper.
const CONTRAST: f32 = 0.4;
/// The share of the paper in a fill, on light paper and on dark.
const FADES: [f32; 2] = [0.4, 0.75];

/// The colours of the drawing, after Okabe and Ito's set for colour-blind readers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Palette {
    pub paper: Color32,
    pub grid: Color32,
    pub axis: Color32,
    /// Paths that are not selected.
    pub ink: Color32,
    /// The original curve, and other things in the background.
    pub muted: Color32,
    /// The modified curve, and whatever is selected.
    pub accent: Color32,
    pub envelope: Color32,
    pub reach: Color32,
    /// The comb, and other things that measure.
    pub measure: Color32,
    pub offset: Color32,
    pub warning: Color32,
}

impl Palette {
    const LIGHT: Self = Self {
        paper: Color32::WHITE,
        grid: Color32::from_rgb(238, 240, 243),
        axis: Color32::from_rgb(208, 213, 220),
        ink: Color32::from_rgb(40, 44, 52),
        muted: Color32::from_rgb(112, 120, 132),
        accent: Color32::from_rgb(0, 106, 178),
        envelope: Color32::from_rgb(222, 144, 0),
        reach: Color32::from_rgb(112, 96, 208),
        measure: Color32::from_rgb(0, 148, 108),
        offset: Color32::from_rgb(176, 78, 140),
        warning: Color32::from_rgb(190, 66, 0),
    };
    const DARK: Self = Self {
        paper: Color32::from_rgb(22, 24, 29),
        grid: Color32::from_rgb(33, 36, 43),
        axis: Color32::from_rgb(58, 63, 73),
        ink: Color32::from_rgb(214, 218, 225),
        muted: Color32::from_rgb(146, 154, 166),
        accent: Color32::from_rgb(96, 184, 240),
        envelope: Color32::from_rgb(236, 168, 32),
        reach: Color32::from_rgb(164, 152, 248),
        measure: Color32::from_rgb(44, 196, 152),
        offset: Color32::from_rgb(220, 140, 186),
        warning: Color32::from_rgb(255, 138, 82),
    };

    fn is_dark(&self) -> bool {
        self.paper.intensity() < 0.5
    }

    /// A drawing's colour as it shows on this paper. On dark paper the greys are turned round, as
    /// in a CAD program, so that black lines stay the boldest.
    fn shown(&self, Colour([red, green, blue]): Colour) -> Color32 {
        let (least, most) = (red.min(green).min(blue), red.max(green).max(blue));
        match self.is_dark() && most - least < GREY {
            true => self.ink.lerp_to_gamma(self.paper, f32::from(most) / 255.0),
            false => Color32::from_rgb(red, green, blue),
        }
    }

    /// The colour of a drawing's line or text, moved towards the ink if it would hardly show.
    pub fn line(&self, colour: Colour) -> Color32 {
        let (colour, paper) = (self.shown(colour), self.paper.intensity());
        let lacking = CONTRAST - (colour.intensity() - paper).abs();
        colour.lerp_to_gamma(
            self.ink,
            (lacking / (self.ink.intensity() - colour.intensity()).abs()).clamp(0.0, 1.0),
        )
    }

    /// The colour of a drawing's fill, faded so that curves and envelopes show on it.
    pub fn tint(&self, colour: Colour) -> Color32 {
        self.shown(colour).lerp_to_gamma(self.paper, FADES[usize::from(self.is_dark())])
    }

    pub fn of(ui: &Ui) -> Self {
        if ui.visuals().dark_mode { Self::DARK } else { Self::LIGHT }
    }
}

pub fn bold_family() -> FontFamily {
    FontFamily::Name(BOLD.into())
}

pub fn icon_family() -> FontFamily {
    FontFamily::Name(ICONS.into())
}

/// The title of a part of a panel.
pub fn heading(text: impl Into<String>) -> RichText {
    RichText::new(text).family(bold_family()).strong()
}

/// Secondary text.
pub fn remark(text: impl Into<String>) -> RichText {
    RichText::new(text).small().weak()
}

pub fn install(ctx: &Context) {
    let mut fonts = FontDefinitions::default();
    let mut fallbacks = vec!["Hack".to_owned()];
    fallbacks.extend(fonts.families.remove(&FontFamily::Proportional).unwrap_or_default());
    let regular: &[u8] = include_bytes!("../../../../assets/fonts/Inter-Regular.otf");
    let bold: &[u8] = include_bytes!("../../../../assets/fonts/Inter-SemiBold.otf");
    for (family, name, bytes) in [
        (FontFamily::Proportional, "Inter", regular),
        (bold_family(), BOLD, bold),
        (icon_family(), ICONS, lucide_icons::LUCIDE_FONT_BYTES),
    ] {
        fonts.font_data.insert(name.to_owned(), Arc::new(FontData::from_static(bytes)));
        fonts.families.insert(family, [&[name.to_owned()], &fallbacks[..]].concat());
    }
    ctx.set_fonts(fonts);
    ctx.style_mut_of(Theme::Light, |style| restyle(style, Palette::LIGHT));
    ctx.style_mut_of(Theme::Dark, |style| restyle(style, Palette::DARK));
}

fn restyle(style: &mut Style, palette: Palette) {
    style.text_styles.extend([
        (TextStyle::Small, FontId::proportional(11.5)),
        (TextStyle::Body, FontId::proportional(13.0)),
        (TextStyle::Button, FontId::proportional(13.0)),
        (TextStyle::Heading, FontId::new(16.0, bold_family())),
    ]);
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.button_padding = vec2(8.0, 3.0);
    style.spacing.interact_size = vec2(24.0, 22.0);
    style.spacing.tooltip_width = 300.0;
    style.interaction.selectable_labels = false;

    let visuals = &mut style.visuals;
    let shade = |share| palette.paper.lerp_to_gamma(palette.muted, share);
    visuals.panel_fill = shade(0.07);
    visuals.window_fill = shade(0.07);
    visuals.extreme_bg_color = palette.paper;
    visuals.weak_text_color = Some(palette.muted.lerp_to_gamma(palette.ink, 0.15));
    (visuals.warn_fg_color, visuals.error_fg_color) = (palette.warning, palette.warning);
    visuals.selection.bg_fill = palette.paper.lerp_to_gamma(palette.accent, 0.25);
    visuals.selection.stroke = Stroke::new(1.0, palette.accent.lerp_to_gamma(palette.ink, 0.3));
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke.color = palette.axis;
    for (state, share) in [
        (&mut widgets.noninteractive, 0.07),
        (&mut widgets.inactive, 0.2),
        (&mut widgets.hovered, 0.3),
        (&mut widgets.open, 0.3),
        (&mut widgets.active, 0.4),
    ] {
        (state.bg_fill, state.weak_bg_fill) = (shade(share), shade(share));
        state.fg_stroke.color = palette.ink;
        state.corner_radius = 4.into();
        state.expansion = 0.0;
    }
    widgets.active.bg_stroke = Stroke::new(1.0, palette.accent);
}
