#include "device/cuda_loader.hpp"

#include <cblas.h>
#include <dlfcn.h>
#include <omp.h>

#include <charconv>
#include <cstdlib>
#include <map>
#include <sstream>

#include "nodeveil/error.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil {
namespace {

constexpr const char* module_name = "libnodeveil_cuda.so";

struct LoadedModule {
  const DeviceModule* module = nullptr;
  std::string path;
  std::string failure;
};

/// The library's run path names its own folder, so the module is found beside it.
LoadedModule load_module() {
  void* handle = dlopen(module_name, RTLD_NOW | RTLD_LOCAL);
  if (handle == nullptr) {
    const std::string cause = dlerror();  // NOLINT(concurrency-mt-unsafe): it is per thread
    return {
        .path = {},
        .failure =
            cause.starts_with(module_name)
                ? "the CUDA module is missing (" + cause +
                      "); it is built only where nvcc is found, and pip has it as nodeveil[cuda]"
                : "a CUDA library that the module needs is missing (" + cause + ")"};
  }
  void* symbol = dlsym(handle, "nodeveil_cuda_module");
  const auto entry = reinterpret_cast<decltype(&nodeveil_cuda_module)>(symbol);
  const DeviceModule* module = entry != nullptr ? entry(NODEVEIL_VERSION) : nullptr;
  Dl_info found{};
  if (module != nullptr && dladdr(symbol, &found) != 0) return {module, found.dli_fname, {}};
  return {.path = {}, .failure = "the CUDA module is not from nodeveil " NODEVEIL_VERSION};
}

const LoadedModule& loaded_module() {
  static const LoadedModule loaded = load_module();
  return loaded;
}

}  // namespace

const DeviceModule& cuda_module() {
  if (loaded_module().module == nullptr) throw Refusal(ErrorKind::machine, loaded_module().failure);
  return *loaded_module().module;
}

bool may_have_gpus() {
  // The CUDA runtime looks for the driver under this name. A host may have loaded either already.
  static const bool found = dlopen(module_name, RTLD_LAZY | RTLD_NOLOAD) != nullptr ||
                            dlopen("libcuda.so.1", RTLD_LAZY | RTLD_LOCAL) != nullptr;
  return found;
}

DeviceList list_devices() { return survey_devices(Survey::probe); }

DeviceList survey_devices(Survey depth) {
  const LoadedModule& loaded = loaded_module();
  DeviceList list = loaded.module != nullptr ? loaded.module->survey(depth) : DeviceList{};
  if (loaded.module == nullptr) list.cuda_missing = loaded.failure;
  list.cuda_module = loaded.path;
  list.cpu_threads = omp_get_max_threads();
  list.blas = openblas_get_config();
  return list;
}

std::vector<CudaCard> usable_gpus() {
  DeviceList list = survey_devices(Survey::glance);
  if (!list.cuda_missing.empty())
    throw Refusal(ErrorKind::machine, "CUDA cannot run: " + list.cuda_missing);
  std::erase_if(list.cards, [](const CudaCard& card) { return !card.problem.empty(); });
  return list.cards;
}

SwitchingPoints switching_points() {
  SwitchingPoints points;
  const char* text = std::getenv("NODEVEIL_CUDA");  // NOLINT(concurrency-mt-unsafe): only read
  if (text == nullptr) return points;
  const std::map<std::string, std::size_t*> settings{{"batched_up_to", &points.batched_up_to},
                                                     {"partial_from", &points.partial_from},
                                                     {"filter_from", &points.filter_from},
                                                     {"auto_from", &points.auto_from},
                                                     {"game_from", &points.game_from}};
  std::istringstream pairs(text);
  for (std::string pair; std::getline(pairs, pair, ',');) {
    const std::size_t equals = pair.find('=');
    const auto setting = settings.find(pair.substr(0, equals));
    const char* end = pair.data() + pair.size();
    if (equals != std::string::npos && setting != settings.end()) {
      const auto parsed = std::from_chars(pair.data() + equals + 1, end, *setting->second);
      if (parsed.ec == std::errc{} && parsed.ptr == end) continue;
    }
    throw InputError(
        "NODEVEIL_CUDA: '" + pair +
        "' is not batched_up_to, partial_from, filter_from, auto_from or game_from, with = and "
        "a whole number");
  }
  return points;
}

}  // namespace nodeveil
