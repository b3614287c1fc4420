#include "support/shell.hpp"

namespace gifwright::test {
namespace {

std::string last_line(const std::string& input, const std::string& options = "") {
  return Shell().ok("printf '" + input + "' | gifwright lzw trace - " + options +
                    " | tail -n 1 | tr -d '\\n'");
}

double json_number(const std::string& json, const std::string& key) {
  return std::stod(json.substr(json.find('"' + key + "\":") + key.size() + 3));
}

}  // namespace

TEST_CASE("trace gives the textbooks' codes") {
  CHECK(last_line("WABBABW\\n", "--alphabet ABW --first-code 1") == "codes: 3 1 2 2 5 3");
  CHECK(last_line("ABCABCA") == "codes: 65 66 67 256 258");
  CHECK(last_line("aaaaaaa") == "codes: 97 256 257 97");
  CHECK(last_line("the/rain/in/Spain/falls/mainly/on/the/plain/") ==
        "codes: 116 104 101 47 114 97 105 110 47 262 47 83 112 261 263 102 97 108 108 115 47 109 "
        "269 108 121 47 111 263 256 258 112 108 269 47");
}

TEST_CASE("trace goes back, marks the code used as it is defined, and shows one error spread") {
  CHECK(last_line("65 66 67 256 258", "--decode") == "text: ABCABCA");
  CHECK(last_line("1 2 2 3 6 1", "--decode --alphabet ABC --first-code 1") == "text: ABBCBCA");
  CHECK(last_line("1 2 3 3 6 1", "--decode --alphabet ABC --first-code 1") == "text: ABCCCCA");
  const Shell shell;
  const std::string table =
      shell.ok("printf aaaaaaa | gifwright lzw trace - | gifwright lzw trace --decode -");
  CHECK(contains(table, "KwKwK"));
  CHECK(table.ends_with("text: aaaaaaa\n"));
  shell.expect(1, "code 300 is not defined", "echo 65 300 | gifwright lzw trace --decode -");
  shell.expect(1, "not in the alphabet", "echo AX | gifwright lzw trace --alphabet AB -");
}

TEST_CASE("an LZ77 match may overlap itself, and LZ78 writes pairs") {
  CHECK(last_line("BLAHBLAHBLAH", "--scheme lz77") == "tokens: B L A H (4,8)");
  CHECK(last_line("ABABABA", "--scheme lz78") == "tokens: (0,A) (0,B) (1,B) (3,A)");
}

TEST_CASE("the dictionary is a model of what comes next") {
  CHECK(Shell()
            .ok("printf ABRACADABRA | gifwright lzw stats --after A -")
            .ends_with("  B  1/3  0.333\n  C  1/3  0.333\n  D  1/3  0.333\n"));
}

TEST_CASE("stats says when input grows") {
  const Shell shell;
  CHECK(contains(shell.ok("printf hello | gifwright lzw stats -"), "grows"));
  CHECK(contains(shell.ok("gifwright lzw stats --bytes --json $SOURCE/testdata/ball.gif"),
                 R"("grows":true)"));
  CHECK(!contains(shell.ok("head -c 9999 /dev/zero | gifwright lzw stats -"), "grows"));
}

TEST_CASE("the estimate nears a source's entropy as the input grows") {
  const Shell shell;
  double last_miss = 1;
  for (const std::size_t size : {1000, 30000, 900000}) {
    Random random(1);
    ByteVector source(size);
    for (std::uint8_t& byte : source) byte = static_cast<std::uint8_t>(random.below(4));
    shell.put("source", source);
    const std::string json = shell.ok("gifwright lzw stats --json source");
    const double miss = std::abs(json_number(json, "entropy_rate_bits") - 2);
    CHECK(json_number(json, "entropy_bits") == doctest::Approx(2).epsilon(0.01));
    CHECK(miss < last_miss);
    last_miss = miss;
  }
}

TEST_CASE("any bytes come back from a stream, also through pipes") {
  const Shell shell;
  for (const std::size_t size : {0, 1, 70000, (4 << 20) + 5}) {
    shell.put("in", Random(1).symbols(size, 256));
    shell.ok("cat in | gifwright lzw encode - | gifwright lzw decode - | cmp - in");
  }
  shell.ok("gifwright lzw encode in && mv in was && gifwright lzw decode in.lzw && cmp in was");
}

TEST_CASE("damage to any byte of a stream is reported, and nothing is written") {
  const Shell shell;
  const std::string stream = shell.ok("printf ABCABCA | gifwright lzw encode -");
  for (std::size_t at = 0; at < stream.size(); ++at) {
    std::string damaged = stream;
    damaged[at] ^= 1;
    shell.put("flipped", to_bytes(damaged));
    shell.put("cut", to_bytes(stream).first(at));
    CHECK(
        shell.ok("! gifwright lzw decode flipped -o - && ! gifwright lzw decode cut -o -").empty());
  }
}

TEST_CASE("a stream stored by version 1 of the format still opens") {
  Shell().ok(
      "seq 3000 > want; gifwright lzw decode $SOURCE/testdata/stream-v1.lzw -o - | cmp - want");
}

TEST_CASE("raw data is what stands in a GIF") {
  const Shell shell;
  const std::string raw =
      shell.ok(R"(printf '\0\1\0\1' | gifwright lzw encode - --raw --min-code-size 2)");
  const ByteVector gif =
      Gif(4, 1).raw({0x2C, 0, 0, 0, 0, 4, 0, 1, 0, 0, 2}).raw({raw.begin(), raw.end()}).end();
  CHECK(show(gif, {.strict = true}).pictures == std::vector<Pixels>{{kRed, kGreen, kRed, kGreen}});
  shell.put("raw", to_bytes(raw));
  CHECK(shell.ok("gifwright lzw decode raw --raw --min-code-size 2 -o -") ==
        std::string{0, 1, 0, 1});
  shell.expect(1, "does not fit 2 bits", "printf A | gifwright lzw encode - --min-code-size 2");
}

TEST_CASE("a GIF's real codes are listed, priced and painted") {
  const Shell shell;
  shell.put("a.gif", Gif(4, 1).codes({0, 0, 4, 1}, {4, 1, 6, 2, 5}).end());
  CHECK(shell.ok("gifwright lzw trace --frame 0 a.gif | tail -n 5 | tr -s ' '") ==
        " 0 3 4 0 clear\n 3 3 1 0 1\n 6 3 6 1 1 1 (KwKwK)\n 9 3 2 3 2\n 12 4 5 4 end\n");
  shell.expect(2, "needs a file", "gifwright lzw stats a.gif --heatmap -");
  CHECK(json_number(shell.ok("gifwright lzw stats --json a.gif --heatmap heat.png"),
                    "bits_per_pixel") == 4);
  const Pixels heat = shell.gif_from("png2gif heat.png -o -").pictures[0];
  CHECK((heat[0] == kWhite && heat[1] != kWhite && heat[1] == heat[2] && heat[3] == kWhite));
}

}  // namespace gifwright::test
