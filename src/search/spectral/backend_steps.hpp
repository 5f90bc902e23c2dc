#pragma once

#include "device_module.hpp"
#include "solver/low_rank/factor_device.hpp"
#include "trusted/certify/spectral/device_steps.hpp"

namespace nodeveil {

/// Runs the Chebyshev test where a game is played. It keeps its memory from test to test.
class BackendSteps : public StepDevice {
 public:
  /// It allocates now for tests up to this rank.
  BackendSteps(FactorDevice& device, std::size_t rank) : device_(device) {
    reserve(room_for_steps(device.order(), device.graph->neighbours.size(), rank));
  }

  Memory memory(std::size_t size) override {
    reserve(size);
    return {device_.kernels->starts(), device_.kernels->neighbours(), room_.get()};
  }
  void upload(const void* source, double* target, std::size_t size) override {
    device_.backend->upload_bytes(source, target, size * sizeof(double));
  }
  void download(const double* source, void* target, std::size_t size) override {
    device_.backend->download_bytes(source, target, size * sizeof(double));
  }
  void run(const Kernel& kernel, std::size_t threads) override {
    std::visit([&](const auto& chosen) { device_.backend->run(chosen, threads); }, kernel);
  }
  [[noreturn]] void report_mismatch() override {
    throw DeviceFault("CUDA: a step of a certificate's test did not match the host's check");
  }

 private:
  void reserve(std::size_t size) {
    if (size <= size_) return;
    room_ = device_.backend->allocate(size);
    size_ = size;
  }

  FactorDevice& device_;
  std::size_t size_ = 0;
  Buffer room_;
};

}  // namespace nodeveil
