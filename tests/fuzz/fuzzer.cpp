// What libFuzzer calls. ERGOSWARM_FUZZ names the target, and ERGOSWARM_FUZZ_SEEDS a folder to write
// its seeds into.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <random>

#include <fmt/format.h>

#include "ergoswarm/tests/fuzz/fields.h"
#include "ergoswarm/tests/fuzz/target.h"

// Weak, as the ordinary tests compile this file without libFuzzer.
extern "C" [[gnu::weak]] size_t LLVMFuzzerMutate(std::uint8_t* data, size_t size, size_t most);

namespace ergoswarm::fuzz {
namespace {

constexpr auto kEdgeNumbers =
    std::to_array<double>({0,    5e-324, 1e-300, 1e-40, 1e-30, 1e-12,   1e-6,     1e-3, 0.5,  1,
                           2,    3,      90,     180,   1e3,   1e6,     1e7,      9e9,  9e11, 9e14,
                           1e19, 1e30,   3e38,   1e150, 1e300, 1.7e308, HUGE_VAL, NAN});
constexpr auto kEdgeCounts =
    std::to_array<std::uint64_t>({0, 1, 2, 3, 4, 255, 65'536, 999'999'999, INT32_MAX, 1U << 31,
                                  UINT32_MAX, INT64_MAX, UINT64_MAX});

// Changing bytes blindly mostly breaks a length or the syntax, and seldom makes an awkward number.
class Mutator {
 public:
  explicit Mutator(unsigned seed) : random_(seed) {}

  void change_fields(std::string& bytes) {
    std::vector<Field> fields = split_fields(bytes);
    if (fields.empty() || one_in(24)) return change_numbers(bytes);
    std::vector<double> weights(fields.size());
    std::ranges::transform(fields, weights.begin(),
                           [](const Field& field) { return std::sqrt(1 + field.bytes.size()); });
    const auto field =
        fields.begin() + std::discrete_distribution(weights.begin(), weights.end())(random_);
    if (one_in(20)) {
      fields.erase(field);
    } else if (one_in(8)) {
      Field copy = *field;
      if (one_in(2)) copy.number = 1 + below(20);
      if (one_in(2)) change_value(copy);
      fields.insert(fields.begin() + below(fields.size() + 1), copy);
    } else {
      change_value(*field);
    }
    bytes = join_fields(fields);
  }

  void change_text(std::string& text) {
    constexpr const char* kInNumber = "0123456789.-+e";
    const size_t digit = text.find_first_of("0123456789", below(text.size() + 1));
    if (digit == std::string::npos) return;
    const size_t first = text.find_last_not_of("0123456789.-", digit) + 1;
    text.replace(first, text.find_first_not_of(kInNumber, digit) - first,
                 one_in(4) ? fmt::to_string(any_of(kEdgeCounts)) : fmt::to_string(edge_number()));
  }

  void change_numbers(std::string& bytes) {
    if (one_in(8) && scale(bytes, edge_number())) return;
    if (one_in(8) && scale(bytes, static_cast<float>(edge_number()))) return;
    if (one_in(3) && overwrite(bytes, edge_number())) return;
    if (one_in(2) && overwrite(bytes, static_cast<float>(edge_number()))) return;
    const size_t size = bytes.size();
    bytes.resize(size + 16);
    bytes.resize(
        LLVMFuzzerMutate(reinterpret_cast<std::uint8_t*>(bytes.data()), size, bytes.size()));
  }

  bool one_in(size_t count) { return below(count) == 0; }

 private:
  void change_value(Field& field) {
    if (field.type == Field::kSized) {
      change_fields(field.bytes);
    } else if (field.type == Field::kVarint) {
      field.bytes = varint(one_in(2) ? below(16) : any_of(kEdgeCounts));
    } else {
      const size_t size = field.bytes.size();
      change_numbers(field.bytes);
      field.bytes.resize(size);
    }
  }

  // Counts from the end, where an array's last number lies whatever its header.
  bool overwrite(std::string& bytes, auto number) {
    if (bytes.size() < sizeof number) return false;
    const size_t back = sizeof number * (1 + below(bytes.size() / sizeof number));
    std::memcpy(&bytes[bytes.size() - back], &number, sizeof number);
    return true;
  }

  // Keeps the order and the proportions that a check may ask of an array.
  static bool scale(std::string& bytes, auto factor) {
    if (bytes.size() % sizeof factor != 0) return false;
    for (size_t at = 0; at < bytes.size(); at += sizeof factor) {
      auto number = factor;
      std::memcpy(&number, &bytes[at], sizeof number);
      number *= factor;
      std::memcpy(&bytes[at], &number, sizeof number);
    }
    return true;
  }

  double edge_number() { return any_of(kEdgeNumbers) * (one_in(4) ? -1 : 1); }
  size_t below(size_t count) { return random_() % count; }
  template <typename Number, size_t kCount>
  Number any_of(const std::array<Number, kCount>& numbers) {
    return numbers[below(kCount)];
  }

  std::minstd_rand random_;
};

const Target& chosen_target() {
  static const Target chosen = [] {
    const char* name = std::getenv("ERGOSWARM_FUZZ");
    std::vector<std::string_view> names;
    for (const Target& target : all_targets()) {
      if (name != nullptr && target.name == name) return target;
      names.push_back(target.name);
    }
    fmt::print(stderr, "expected ERGOSWARM_FUZZ to be one of: {}\n", fmt::join(names, " "));
    std::exit(2);
  }();
  return chosen;
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*arguments*/) {
  const Target& target = chosen_target();
  const char* folder = std::getenv("ERGOSWARM_FUZZ_SEEDS");
  if (folder == nullptr) return 0;
  for (int count = 0; const std::string& seed : target.seeds())
    std::ofstream(fmt::format("{}/seed-{}", folder, ++count), std::ios::binary) << seed;
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  chosen_target().feed({reinterpret_cast<const char*>(data), size});
  return 0;
}

extern "C" size_t LLVMFuzzerCustomMutator(std::uint8_t* data, size_t size, size_t most,
                                          unsigned seed) {
  const Target::Syntax syntax = chosen_target().syntax;
  Mutator mutator(seed);
  const std::string_view slow = chosen_target().slow_choices;
  if (size > 0 && std::ranges::count(slow, data[0]) > 0 && !mutator.one_in(24)) data[0] = 'A';
  if (size == 0 || mutator.one_in(syntax == Target::Syntax::kFields ? 16 : 2))
    return LLVMFuzzerMutate(data, size, most);

  std::string rest(data + 1, data + size);
  if (syntax == Target::Syntax::kFields) {
    mutator.change_fields(rest);
  } else if (syntax == Target::Syntax::kText || mutator.one_in(4)) {
    mutator.change_text(rest);
  } else {
    mutator.change_numbers(rest);
  }
  return 1 + rest.copy(reinterpret_cast<char*>(data + 1), most - 1);
}

}  // namespace ergoswarm::fuzz
