#include <iostream>
#include <snug/snug.hpp>

int main() {
  snug::Job job;
  job.add_roll({.width = 1600}).set_gap(5);
  job.add_item({.id = "poster", .width = 594, .height = 841, .quantity = 3});
  job.add_item({.id = "banner", .width = 1500, .height = 400.5, .rotate = false});
  const snug::Result result = snug::pack(job, {.seconds = 10});
  std::cout << result.summary();
  result.save("layout.pdf");
}
