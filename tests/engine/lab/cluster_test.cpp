#include <fmt/format.h>
#include <gmock/gmock.h>

#include <filesystem>

#include "encodings/formula/memory.hpp"
#include "support/scratch.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class Cluster : public testing::Test, protected Scratch {
 protected:
  void put(const std::string& name, const std::string& content) const {
    std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
    write(name, content);
  }

  /// With an sbatch that only notes its arguments, in a file for each job.
  [[nodiscard]] Outcome submit(const std::string& arguments) const {
    put("bin/sbatch", "#!/bin/sh\necho \"$SBATCH_ARRAY_INX $*\" >\"${2#--job-name=}\"\necho 17\n");
    return run(
        fmt::format("chmod +x bin/sbatch; PATH=$PWD/bin:$PATH SNUG=$(command -v snug) SBATCH_ARRAY_INX=5-6 "
                    "'{}' 4 out {}",
                    source_path("scripts/submit-slurm"), arguments));
  }
};

TEST_F(Cluster, OnlyTheSharesAreAnArrayAndAskForTheirCores) {
  write("study.json", R"({"format": "snug-experiment/1", "generate": "squares", "threads": [1, 3]})");
  for (const std::string array : {"--array=1-4%2", "--array 1-4%2", "-a 1-4%2", "-a1-4%2"}) {
    ASSERT_EQ(submit(array + " --partition=short -- study.json --jobs 2").status, 0);
    EXPECT_THAT(read("snug-bench"), HasSubstr("--cpus-per-task=6 --partition=short " + array + " "));
    EXPECT_THAT(read("snug-report"), AllOf(HasSubstr("--partition=short --dependency=afterany:17"),
                                           Not(ContainsRegex("1-4%2|5-6 |cpus-per-task"))));
  }
  ASSERT_EQ(submit("-c 8 -- study.json").status, 0);
  EXPECT_THAT(read("snug-bench"), HasSubstr("--cpus-per-task=3 -c 8"));
  const Outcome mistake = submit("-- study.json --method bff");
  EXPECT_EQ(mistake.status, 2);
  EXPECT_THAT(mistake.err, HasSubstr("did you mean"));
}

TEST_F(Cluster, TheMemoryLimitIsTheLeastAboveTheProcessInVersion2) {
  EXPECT_EQ(group_memory_limit(path("")), std::nullopt);
  put("proc/self/cgroup", "0::/slurm/job_7/step_0/task_0\n");
  put("sys/fs/cgroup/slurm/job_7/step_0/task_0/memory.max", "max\n");
  put("sys/fs/cgroup/slurm/job_8/memory.max", "10\n");
  EXPECT_EQ(group_memory_limit(path("")), std::nullopt);
  put("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "5000\n");
  put("sys/fs/cgroup/slurm/job_7/memory.max", "3000\n");
  put("sys/fs/cgroup/memory.max", "4000\n");
  EXPECT_EQ(group_memory_limit(path("")), 3000);
}

TEST_F(Cluster, TheMemoryLimitFollowsTheMountsInVersion1) {
  put("proc/self/cgroup", "5:cpu:/other\n4:hugetlb,memory:/box/slurm/job_7/step_0\n0::/\n");
  put("sys/fs/cgroup/memory/box/slurm/job_7/memory.limit_in_bytes", "3000\n");
  put("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "10\n");
  EXPECT_EQ(group_memory_limit(path("")), 3000);
  // A container sees only its own part of the hierarchy.
  put("proc/self/mountinfo", "40 36 0:36 /box /my\\040groups rw shared:9 - cgroup cgroup rw,hugetlb,memory\n");
  put("my groups/memory.limit_in_bytes", "9223372036854771712\n");
  put("my groups/slurm/job_7/memory.limit_in_bytes", "2000\n");
  EXPECT_EQ(group_memory_limit(path("")), 2000);
}

}  // namespace
}  // namespace snug
