//! The names that the SVG reader and writer have to agree on.

pub(crate) const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
pub(crate) const SODIPODI: &str = "http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd";
/// Where the page's lower left corner is in the document, so that an import can put it back.
pub(crate) const ORIGIN_ATTRIBUTE: &str = "data-hodo-origin";
/// The id of the group round what is on no layer.
pub(crate) const PLAIN_GROUP: &str = "curves";
