// The calls by which nvcc's host code registers and launches kernels.

#include <cstring>
#include <optional>

#include "grid.hpp"
#include "machine.hpp"
#include "ptx/control.hpp"

namespace nodeveil::ptx {
namespace {

struct Entry {
  std::string emitted;
  std::string text;
  std::optional<Kernel> parsed;
  bool has_run = false;
};

struct Module {
  std::string globals;
  std::map<std::string, Entry> entries;
  std::map<const void*, std::string> names;  // By the host's stub.
};

Module& module() {
  static Module only;
  return only;
}

struct Configuration {
  dim3 grid;
  dim3 block;
  std::size_t shared = 0;
  void* stream = nullptr;
};
thread_local Configuration pushed;  // NOLINT(cert-err58-cpp): dim3 cannot throw

void load(std::string_view image) {
  image.remove_prefix(std::min(image.find(".version "), image.size()));
  const std::string text(image.substr(0, image.find('\0')));
  std::size_t start = text.find(".entry ");
  module().globals = text.substr(0, start);
  while (start != std::string::npos) {
    const std::size_t next = text.find(".entry ", start + 1);
    const std::string entry = text.substr(start, next - start);
    module().entries[entry.substr(7, entry.find('(') - 7)] = {entry, entry};
    start = next;
  }
}

void run(Entry& entry, dim3 grid, dim3 block, void** arguments) {
  if (grid.y * grid.z * block.y * block.z != 1)
    throw std::runtime_error("only one dimension is run");
  if (!entry.parsed) entry.parsed = parse_kernel(module().globals, entry.text);
  std::vector<std::byte> parameters;
  for (const Kernel::Parameter parameter : entry.parsed->parameters) {
    parameters.resize(parameter.offset + parameter.bytes);
    std::memcpy(&parameters[parameter.offset], *arguments++, parameter.bytes);
  }
  entry.has_run = true;
  run_grid(*entry.parsed, grid.x, block.x, parameters);
}

}  // namespace

int plant(const std::string& kernel, const std::string& from, const std::string& to) {
  int places = 0;
  for (auto& [name, entry] : module().entries) {
    entry = {entry.emitted, entry.emitted, {}, entry.has_run};
    if (name.find(kernel) == std::string::npos) continue;
    for (std::size_t at = entry.text.find(from); at != std::string::npos;
         at = entry.text.find(from, at + to.size()), ++places)
      entry.text.replace(at, from.size(), to);
  }
  return places;
}

std::vector<std::string> idle_kernels() {
  std::vector<std::string> idle;
  for (const auto& [name, entry] : module().entries) {
    if (!entry.has_run && name.find("EmptyKernel") == std::string::npos) idle.push_back(name);
  }
  return idle;
}

}  // namespace nodeveil::ptx

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
extern "C" {

void** __cudaRegisterFatBinary(void** wrapper) {
  // The image follows a mark and a version, and its own size follows another such pair.
  const auto* image = static_cast<const char*>(wrapper[1]);
  std::size_t bytes = 0;
  std::memcpy(&bytes, image + 8, sizeof bytes);
  nodeveil::ptx::load({image + 16, bytes});
  return wrapper;
}
void __cudaRegisterFatBinaryEnd() {}
void __cudaUnregisterFatBinary() {}
void __cudaRegisterVar() {}
void __cudaRegisterFunction(void** /*image*/, const char* stub, const char* name) {
  nodeveil::ptx::module().names[stub] = name;
}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, std::size_t shared, void* stream) {
  nodeveil::ptx::pushed = {grid, block, shared, stream};
  return 0;
}
cudaError_t __cudaPopCallConfiguration(dim3* grid, dim3* block, std::size_t* shared,
                                       void** stream) {
  const auto& pushed = nodeveil::ptx::pushed;
  *grid = pushed.grid;
  *block = pushed.block;
  *shared = pushed.shared;
  *stream = pushed.stream;
  return cudaSuccess;
}
cudaError_t __cudaGetKernel(const void** kernel, const void* stub) {
  *kernel = stub;
  return cudaSuccess;
}

cudaError_t __cudaLaunchKernel(const void* stub, dim3 grid, dim3 block, void** arguments,
                               std::size_t /*shared*/, cudaStream_t stream) {
  using namespace nodeveil;
  const std::scoped_lock lock(stand_in::machine().mutex);
  if (!stand_in::launch(stream, std::size_t{grid.x} * block.x)) return cudaSuccess;
  const std::string& name = ptx::module().names.at(stub);
  try {
    ptx::run(ptx::module().entries.at(name), grid, block, arguments);
  } catch (const std::exception& fault) {
    stand_in::Rules(name.c_str(), stream).need(false, fault.what());
    stand_in::machine().faulted = true;
  }
  return cudaSuccess;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)

// CUB sizes its launches by these.
// CUB names this one once Hopper is among the architectures.
cudaError_t cudaLaunchKernelExC(const cudaLaunchConfig_t* launch, const void* stub,
                                void** arguments) {
  return __cudaLaunchKernel(stub, launch->gridDim, launch->blockDim, arguments,
                            launch->dynamicSmemBytes, launch->stream);
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* /*kernel*/) {
  *attributes = {};
  attributes->ptxVersion = attributes->binaryVersion = 75;
  attributes->maxThreadsPerBlock = 1024;
  return cudaSuccess;
}
cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int /*GPU*/) {
  *value = attribute == cudaDevAttrMultiProcessorCount
               ? 2
               : (attribute == cudaDevAttrComputeCapabilityMajor
                      ? 8
                      : (attribute == cudaDevAttrComputeCapabilityMinor ? 0 : 49152));
  return cudaSuccess;
}
cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(int* blocks,
                                                                   const void* /*kernel*/,
                                                                   int /*threads*/,
                                                                   std::size_t /*shared*/,
                                                                   unsigned /*flags*/) {
  *blocks = 1;
  return cudaSuccess;
}
cudaError_t cudaPeekAtLastError() { return cudaGetLastError(); }
const char* cudaGetErrorName(cudaError_t error) { return cudaGetErrorString(error); }
}
