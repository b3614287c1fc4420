#include "formats/text/entities.hpp"

#include <charconv>
#include <map>

#include "base/text.hpp"
#include "formats/text/plain_text.hpp"

namespace gifwright::tools {
namespace {

/// All names of HTML 4, and those of HTML 5 for Latin and Cyrillic letters, punctuation and music.
/// A # gives the code of the next name in hexadecimal, and each further name has the following
/// code.
constexpr std::string_view kEntityNames =
    "#21 excl QUOT #22 quot num dollar percnt AMP #26 amp apos lpar rpar ast plus comma #2E "
    "period sol #3A colon semi LT #3C lt equals GT #3E gt quest commat #5B lbrack #5B lsqb bsol "
    "rbrack #5D rsqb #5F lowbar #7B lbrace #7B lcub vert rbrace #7D rcub #A0 nbsp iexcl cent "
    "pound curren yen brvbar sect uml COPY #A9 copy ordf laquo not shy REG #AE reg macr deg "
    "plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 #BD half frac34 "
    "iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave "
    "Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute "
    "Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave "
    "eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide "
    "oslash ugrave uacute ucirc uuml yacute thorn yuml Amacr amacr Abreve abreve Aogon aogon "
    "Cacute cacute Ccirc ccirc Cdot cdot Ccaron ccaron Dcaron dcaron Dstrok dstrok Emacr emacr "
    "#116 Edot edot Eogon eogon Ecaron ecaron Gcirc gcirc Gbreve gbreve Gdot gdot Gcedil #124 "
    "Hcirc hcirc Hstrok hstrok Itilde itilde Imacr imacr #12E Iogon iogon Idot imath #131 inodot "
    "IJlig ijlig Jcirc jcirc Kcedil kcedil kgreen Lacute lacute Lcedil lcedil Lcaron lcaron "
    "Lmidot lmidot Lstrok lstrok Nacute nacute Ncedil ncedil Ncaron ncaron napos ENG eng Omacr "
    "omacr #150 Odblac odblac OElig oelig Racute racute Rcedil rcedil Rcaron rcaron Sacute sacute "
    "Scirc scirc Scedil scedil Scaron scaron Tcedil tcedil Tcaron tcaron Tstrok tstrok Utilde "
    "utilde Umacr umacr Ubreve ubreve Uring uring Udblac udblac Uogon uogon Wcirc wcirc Ycirc "
    "ycirc Yuml Zacute zacute Zdot zdot Zcaron zcaron #192 fnof #2C6 circ #2DC tilde #391 Alpha "
    "Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho #3A3 Sigma "
    "Tau Upsilon Phi Chi Psi Omega #3B1 alpha beta gamma delta epsilon zeta eta theta iota kappa "
    "lambda mu nu xi omicron pi rho sigmaf sigma tau upsilon phi chi psi omega #3D1 thetasym "
    "upsih #3D6 piv #401 IOcy DJcy GJcy Jukcy DScy Iukcy YIcy Jsercy LJcy NJcy TSHcy KJcy #40E "
    "Ubrcy DZcy Acy Bcy Vcy Gcy Dcy IEcy ZHcy Zcy Icy Jcy Kcy Lcy Mcy Ncy Ocy Pcy Rcy Scy Tcy Ucy "
    "Fcy KHcy TScy CHcy SHcy SHCHcy HARDcy Ycy SOFTcy Ecy YUcy YAcy acy bcy vcy gcy dcy iecy zhcy "
    "zcy icy jcy kcy lcy mcy ncy ocy pcy rcy scy tcy ucy fcy khcy tscy chcy shcy shchcy hardcy "
    "ycy softcy ecy yucy yacy #451 iocy djcy gjcy jukcy dscy iukcy yicy jsercy ljcy njcy tshcy "
    "kjcy #45E ubrcy dzcy #2002 ensp emsp #2007 numsp #2009 thinsp hairsp ZeroWidthSpace zwnj zwj "
    "lrm rlm dash #2010 hyphen #2013 ndash mdash horbar #2018 lsquo rsquo #2019 rsquor lsquor "
    "#201A sbquo #201C ldquo rdquo #201D rdquor bdquo #201E ldquor #2020 dagger Dagger bull #2026 "
    "hellip #2026 mldr #2030 permil #2032 prime Prime #2039 lsaquo rsaquo #203E oline #2044 frasl "
    "#20AC euro #2111 image #2116 numero #2118 weierp #211C real #2122 TRADE #2122 trade #2135 "
    "alefsym #2190 larr uarr rarr darr harr #21B5 crarr #21D0 lArr uArr rArr dArr hArr #2200 "
    "forall #2202 part exist #2205 empty #2207 nabla isin notin #220B ni #220F prod #2211 sum "
    "minus #2217 lowast #221A radic #221D prop infin #2220 ang #2227 and or cap cup int #2234 "
    "there4 #223C sim #2245 cong #2248 asymp #2260 ne equiv #2264 le ge #2282 sub sup nsub #2286 "
    "sube supe #2295 oplus #2297 otimes #22A5 perp #22C5 sdot #2308 lceil rceil lfloor rfloor "
    "#25CA loz #2605 starf star #260E phone #2640 female #2642 male #2660 spades #2663 clubs "
    "#2665 hearts diams #266A sung #266D flat natural sharp #2713 check #2717 cross #27E8 lang "
    "rang";

std::optional<char32_t> entity_number(std::string_view digits, int base) {
  std::uint32_t number = 0;
  const char* last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data(), last, number, base);
  return error == std::errc{} && end == last ? std::optional<char32_t>(number) : std::nullopt;
}

std::map<std::string_view, char32_t> entities_by_name() {
  std::map<std::string_view, char32_t> all;
  for (char32_t code = 0; const std::string_view word : split(kEntityNames, ' ')) {
    if (word.starts_with('#')) {
      code = entity_number(word.substr(1), 16).value_or(0);
    } else {
      all.emplace(word, code++);
    }
  }
  return all;
}

}  // namespace

std::optional<char32_t> entity_character(std::string_view name) {
  if (!name.starts_with('#')) {
    static const std::map by_name = entities_by_name();
    const auto found = by_name.find(name);
    return found == by_name.end() ? std::nullopt : std::optional(found->second);
  }
  const bool is_hex = name.starts_with("#x") || name.starts_with("#X");
  const std::optional code = entity_number(name.substr(is_hex ? 2 : 1), is_hex ? 16 : 10);
  if (!code || (*code < ' ' && *code != '\n' && *code != '\r' && *code != '\t'))
    return std::nullopt;
  // As in browsers, &#146; is the apostrophe that Windows has at that code.
  return *code <= 0xFF ? from_windows_1252(static_cast<std::uint8_t>(*code)) : *code;
}

}  // namespace gifwright::tools
