#include <notchkit/cli/tool.hpp>

#include <notchkit/base/error.hpp>
#include <notchkit/base/files.hpp>
#include <notchkit/base/limits.hpp>
#include <notchkit/base/parallel.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/base/warnings.hpp>
#include <notchkit/cli/flags.hpp>

#include <sched.h>
#include <unistd.h>
#include <CLI/CLI.hpp>

#include <csignal>
#include <fstream>

namespace notchkit {
namespace {

std::string help_text(const Tool& tool) {
  std::string usage;
  std::string rows;
  const auto add_row = [&](const std::string& label, const std::string& help) {
    rows += fmt::format("  {:<22}  {}\n", label, help);
  };
  for (const Option& option : tool.options) {
    const bool positional = !option.name.starts_with('-');
    if (positional) usage += fmt::format(" [{}]{}", option.value, option.use == Option::Use::repeatable ? "..." : "");
    add_row(positional ? option.value : replace_all(option.name, ",", ", ") + " " + option.value, option.help);
  }
  add_row("-h, --help", "Show this help");
  add_row("--version", "Show the version");
  return fmt::format("Usage: {} [OPTION]...{}\n\n{}\n\nOptions:\n{}\nExamples:\n  {}\n", tool.name, usage, tool.purpose,
                     rows, join(tool.examples, "\n  "));
}

/// CLI11 gives a meaning of its own to values such as "[a,b]", "{}", "%%" and "++". Behind this mark it leaves them
/// alone.
constexpr std::string_view shield = "\x01";

std::string unshielded(const std::string& word) { return word.substr(word.starts_with(shield) ? shield.size() : 0); }

/// Where the value starts in a word that is no value of the option before it; npos if it has none.
std::size_t value_start(const std::string& word, const std::vector<std::string>& with_value) {
  if (!word.starts_with('-') || word == "-") return 0;
  if (word.starts_with("--")) return word.contains('=') ? word.find('=') + 1 : std::string::npos;
  return word.size() > 2 && std::ranges::count(with_value, word.substr(0, 2)) > 0 ? 2 : std::string::npos;
}

/// The words with their values shielded. CLI11 gives an option the next word whatever it is, so a forgotten value is
/// refused here, before it swallows a flag.
std::vector<std::string> checked_words(const Tool& tool, std::vector<std::string> words) {
  std::vector<std::string> names{"--help", "--version", "-h"};
  std::vector<std::string> with_value;
  for (const Option& option : tool.options) {
    for (const std::string& name : split(option.name, ',')) {
      if (name.starts_with('-')) names.push_back(name);
      if (name.starts_with('-') && !option.value.empty()) with_value.push_back(name);
    }
  }
  const auto among = [](const std::string& word, const std::vector<std::string>& list) {
    return std::ranges::find(list, word) != list.end();
  };
  auto word = words.begin();
  for (; word != words.end() && *word != "--"; ++word) {
    const std::string name = word->substr(0, word->find('='));
    if (word->starts_with("--") && !among(name, names)) {
      throw InputError("unknown option '{}'; the nearest is {} (see --help)", excerpt(name), nearest_name(name, names));
    }
    if (name != *word && word->starts_with("--") && !among(name, with_value))
      throw InputError("{} takes no value", name);
    if (*word == name + "=") throw InputError("{} needs a value", name);
    if (const std::size_t start = value_start(*word, with_value); start != std::string::npos)
      word->insert(start, shield);
    if (!among(*word, with_value)) continue;
    ++word;
    if (word == words.end() || word->empty() || word->starts_with("--") || among(*word, names))
      throw InputError("{} needs a value", name);
    word->insert(0, shield);
  }
  if (word != words.end()) word = words.erase(word);
  for (; word != words.end(); ++word) word->insert(0, shield);
  return words;
}

/// Nothing if the run only asked for the help or the version.
std::optional<Arguments> parse(const Tool& tool, int argc, const char* const* argv) {
  const std::vector<std::string> words = checked_words(tool, {argv + 1, argv + argc});
  CLI::App app(tool.purpose, tool.name);
  app.set_version_flag("--version", "");
  std::map<std::string, std::vector<std::string>> values;
  for (const Option& option : tool.options) {
    std::vector<std::string>& target = values[option.key()];
    if (option.value.empty()) {
      app.add_flag_callback(option.name, [&target] { target = {""}; });
    } else {
      app.add_option(option.name, target)->allow_extra_args(!option.name.starts_with('-'));
    }
  }
  try {
    app.parse(std::vector(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    write_file("", help_text(tool));
    return std::nullopt;
  } catch (const CLI::CallForVersion&) {
    write_file("", fmt::format("{} (notchkit) {}\n", tool.name, NOTCHKIT_VERSION));
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw InputError("{} (see --help)", replace_all(error.what(), shield, ""));
  }
  std::string command = tool.name;
  for (const Option& option : tool.options) {
    std::vector<std::string>& given = values[option.key()];
    std::ranges::transform(given, given.begin(), unshielded);
    if (given.size() > 1 && option.use != Option::Use::repeatable)
      throw InputError("{} is given twice: '{}' and '{}'", option.key(), given[0], given[1]);
    for (const std::string& value : option.use == Option::Use::unrecorded ? std::vector<std::string>() : given) {
      const std::string shown = option.value.starts_with("FILE") ? "FILE" : value;
      if (option.name.starts_with('-')) command += " " + option.key();
      if (!shown.empty()) command += shown.contains(' ') ? " '" + shown + "'" : " " + shown;
    }
  }
  return Arguments(std::move(values), command);
}

/// The cores that this process may run on, within the limits of its container, of Slurm and of OMP_NUM_THREADS. Under
/// make -j the other jobs have the rest.
int usable_cores() {
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): no thread has started
    return std::string(value != nullptr ? value : "");
  };
  for (const std::string& flag : split(variable("MAKEFLAGS"), ' ')) {
    if (flag.starts_with("-j") && flag != "-j1") return 1;
  }
  cpu_set_t allowed;
  double cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
  double quota = 0;
  if (double period = 0; std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period)
    cores = std::min(cores, quota / period);
  for (const char* name : {"OMP_NUM_THREADS", "SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"}) {
    if (const double limit = std::strtod(variable(name).c_str(), nullptr); limit >= 1) cores = std::min(cores, limit);
  }
  return static_cast<int>(std::clamp<double>(cores, 1, limits::threads));
}

}  // namespace

int run_tool(const Tool& tool, int argc, const char* const* argv) {
  set_program_name(tool.name);
  std::signal(SIGPIPE, SIG_IGN);  // both become errors of write()
  std::signal(SIGXFSZ, SIG_IGN);
  WarningList warnings;  // a run that fails shows its error alone
  const auto show_warnings = [&] {
    for (const std::string& message : warnings.take()) report("warning: " + with_flags(message));
  };
  try {
    const std::optional<Arguments> arguments = parse(tool, argc, argv);
    if (!arguments) return 0;
    if (arguments->offers("--threads"))
      set_thread_count(arguments->integer("--threads", 1, limits::threads).value_or(usable_cores()));
    if (arguments->offers("--output")) check_writable(arguments->output());
    tool.run(*arguments);
    show_warnings();
    return 0;
  } catch (const ClosedPipe&) {
    show_warnings();
    return 0;
  } catch (const InputError& error) {
    report(with_flags(error.what()));
    return 2;
  } catch (const std::bad_alloc&) {
    report("out of memory; use a coarser mesh, a lower order or fewer models");
  } catch (const std::exception& error) {
    report(with_flags(error.what()));
  }
  return 1;
}

ProgressBar::~ProgressBar() {
  if (shown_) std::fputs("\r\033[K", stderr);
}

void ProgressBar::show(double fraction, const std::string& label) {
  if (isatty(STDERR_FILENO) == 0) return;
  const auto filled = static_cast<std::size_t>(20 * std::clamp(fraction, 0.0, 1.0));
  std::fputs(fmt::format("\r\033[K[{:<20}] {}", std::string(filled, '#'), label).c_str(), stderr);
  shown_ = true;
}

}  // namespace notchkit
