#pragma once

#define NODEVEIL_API __attribute__((visibility("default")))
