#include <notchkit/base/plotting.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/base/program.hpp>
#include <notchkit/base/text.hpp>

#include <algorithm>
#include <array>
#include <filesystem>

namespace notchkit {
namespace {

std::string format_of(const std::string& path) {
  const std::string ending = lower(std::filesystem::path(path).extension().string());
  if (ending == ".png" || ending == ".svg" || ending == ".pdf") return ending.substr(1);
  throw InputError("'{}' does not end in .png, .pdf or .svg", excerpt(path));
}

std::string terminal_for(const std::string& format, FigureSize size) {
  const std::string font = "font 'DejaVu Sans,11' background 'white'";
  if (format == "png") return fmt::format("pngcairo size {},{} {}", size.width, size.height, font);
  if (format == "svg") return fmt::format("svg size {},{} {}", size.width, size.height, font);
  return fmt::format("pdfcairo size {}in,{}in fontscale 0.7 {}", size.width / 100.0, size.height / 100.0, font);
}

/// The same script then gives the same bytes. The length stays, since a PDF lists the offsets of its parts.
void blank_date(std::string& pdf) {
  const std::string key = "/CreationDate (D:";
  const std::string epoch = "19700101000000";
  if (const std::size_t place = pdf.rfind(key); place != std::string::npos)
    pdf.replace(place + key.size(), epoch.size(), epoch);
}

// gnuplot fails at its start if it lacks the terminal that GNUTERM names, although each script sets its own.
std::string run_gnuplot(const std::string& script) {
  const Run run = run_program({"gnuplot", "-d"}, script, "GNUTERM");
  if (!run.has_started)
    throw ComputeError("cannot run gnuplot: {}; install it, such as by `apt install gnuplot-nox`", run.errors);
  if (run.status != 0) throw ComputeError("gnuplot failed: {}", trim(split(trim(run.errors), '\n').back()));
  return run.output;
}

}  // namespace

std::string gnuplot_quote(const std::string& text) {
  // Even between single quotes gnuplot can lose track of them, and expand a macro. Octal escapes are read last.
  std::string quoted;
  for (const unsigned char c : text) {
    const bool is_plain =
        c >= 0x80 || std::isalnum(c) != 0 || std::string_view(" .,+-=/_()").contains(static_cast<char>(c));
    quoted += is_plain ? std::string(1, static_cast<char>(c)) : fmt::format("\\0{:03o}", std::max<int>(c, ' '));
  }
  return '"' + quoted + '"';
}

void check_figure_path(const std::string& path) {
  format_of(path);
  check_writable(path);
}

void draw_figure(const std::string& path, FigureSize size, const std::string& script) {
  draw_figure(path, format_of(path), size, script);
}

void draw_figure(const std::string& path, const std::string& format, FigureSize size, const std::string& script) {
  constexpr std::size_t tail_bytes = 16;
  std::string bytes = run_gnuplot("set encoding utf8\nset terminal " + terminal_for(format, size) + "\n" + script);
  // gnuplot does not report a full disk, so the file must end as it should.
  const std::string tail = bytes.substr(bytes.size() - std::min(bytes.size(), tail_bytes));
  if (std::ranges::none_of(std::array{"IEND", "%%EOF", "</svg>"}, [&](const char* end) { return tail.contains(end); }))
    throw ComputeError("gnuplot's figure is cut short; is the disk of temporary files full?");
  if (format == "pdf") blank_date(bytes);
  // gnuplot escapes every ampersand of a text but that of "&#x". It leaves ">", which XML forbids after "]]".
  if (format == "svg") bytes = replace_all(replace_all(bytes, "&#x", "&amp;#x"), "]]>", "]]&gt;");
  write_file(path, bytes);
}

}  // namespace notchkit
