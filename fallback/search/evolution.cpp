#include "fallback/search/evolution.hpp"

#include <algorithm>
#include <cmath>

namespace snug {
namespace {

struct Individual {
  Genome genome;
  double fitness = 0;
};

using Population = std::vector<Individual>;

std::vector<int> places_of(const Genome& genome) {
  std::vector<int> places(genome.size());
  for (int place = 0; place < size_of(genome); ++place) places[genome[place].piece] = place;
  return places;
}

/// The mother's genes from `begin` to `end`, put at `at`. The father's others fill up in his order, both read and
/// written from `start` on and round the end.
Genome with_segment(const Genome& mother, const Genome& father, int begin, int end, int at, int start) {
  const int size = size_of(mother);
  const std::vector<int> places = places_of(mother);
  Genome child(size);
  std::copy(mother.begin() + begin, mother.begin() + end, child.begin() + at);
  int write = start % size;
  for (int i = 0; i < size; ++i) {
    const Gene& gene = father[(start + i) % size];
    if (places[gene.piece] >= begin && places[gene.piece] < end) continue;
    if (write == at) write = (write + end - begin) % size;
    child[write] = gene;
    write = (write + 1) % size;
  }
  return child;
}

Genome partially_mapped(const Genome& mother, const Genome& father, int begin, int end) {
  Genome child = father;
  std::vector<int> places = places_of(child);
  for (int place = begin; place < end; ++place) {
    const int other = places[mother[place].piece];
    places[child[place].piece] = other;
    child[other] = child[place];
    child[place] = mother[place];
  }
  return child;
}

Genome cycled(const Genome& mother, const Genome& father, int start) {
  const std::vector<int> places = places_of(mother);
  Genome child = father;
  int place = start;
  do {
    child[place] = mother[place];
    place = places[father[place].piece];
  } while (place != start);
  return child;
}

/// The population is sorted, the fittest first, and `totals` are its running sums of fitness.
const Genome& select(std::string_view selection, const Population& population, const std::vector<double>& totals,
                     Random& random) {
  const int size = size_of(population);
  if (selection == "fittest") return population[random.below(std::max(1, size / 5))].genome;
  if (selection == "tournament") {
    const int first = random.below(size);
    return population[std::min(first, random.below(size))].genome;
  }
  const auto drawn = std::ranges::upper_bound(totals, random.unit() * totals.back()) - totals.begin();
  return population[std::min<std::ptrdiff_t>(drawn, size - 1)].genome;
}

}  // namespace

Genome plain_genome(int count) {
  Genome genome(count);
  for (int piece = 0; piece < count; ++piece) genome[piece].piece = piece;
  return genome;
}

Genome random_genome(int count, Random& random) {
  Genome genome = plain_genome(count);
  random.shuffle(genome);
  for (Gene& gene : genome) gene = {gene.piece, random.below(2), random.below(count)};
  return genome;
}

Genome crossed(std::string_view kind, const Genome& mother, const Genome& father, Random& random) {
  const int size = size_of(mother);
  const int begin = random.below(size);
  const int end = random.between(begin + 1, size);
  if (kind == "pmx-cx") kind = random.chance(0.5) ? "pmx" : "cx";
  if (kind == "two-point") return with_segment(mother, father, begin, end, random.between(0, size - end + begin), 0);
  if (kind == "one-point") return with_segment(mother, father, 0, begin + 1, 0, 0);
  if (kind == "ox") return with_segment(mother, father, begin, end, begin, end);
  if (kind == "pmx") return partially_mapped(mother, father, begin, end);
  return kind == "cx" ? cycled(mother, father, begin) : mother;
}

Parameters evolution_parameters(int population, int generations, std::vector<std::string> crossovers,
                                double crossover_rate, double mutation_rate) {
  return {whole_parameter("population", population, 2, 10'000, "individuals in each generation"),
          whole_parameter("generations", generations, 1, 1'000'000'000, "the most generations"),
          choice_parameter("crossover", std::move(crossovers), "how two parents make a child"),
          real_parameter("crossover_rate", crossover_rate, 0, 1, "the chance that a child has two parents"),
          real_parameter("mutation_rate", mutation_rate, 0, 1, "the chance that a child mutates")};
}

Evolution Evolution::from(const Settings& settings) {
  Evolution evolution;
  evolution.population = settings.whole("population");
  evolution.generations = settings.whole("generations");
  evolution.crossover = settings.word("crossover");
  evolution.crossover_rate = settings.real("crossover_rate");
  evolution.mutation_rate = settings.real("mutation_rate");
  return evolution;
}

void Evolution::run(const Incumbent& best, std::string_view source, Budget& budget, Random& random) const {
  Population living;
  const auto bear = [&](Genome genome) {
    const double score = fitness(genome);
    const Work work = 200 + Work{12} * size_of(genome);
    living.push_back({std::move(genome), score});
    return budget.spend(work) && !best.solved();
  };
  while (size_of(living) < population) {
    if (!bear(founder(size_of(living)))) return;
  }
  for (int generation = 1; generation <= generations; ++generation) {
    Population parents = std::move(living);
    std::ranges::stable_sort(parents, std::greater(), &Individual::fitness);
    const bool extinction = extinction_period > 0 && generation % extinction_period == 0;
    if (extinction) parents.resize(std::max(1, static_cast<int>(population * (1 - extinction_share))));
    std::vector<double> totals;
    for (const Individual& parent : parents) totals.push_back(parent.fitness + (totals.empty() ? 0 : totals.back()));
    Readings report = readings ? readings() : Readings();
    report.insert(report.begin(), {{"generation", generation},
                                   {"best_fitness", parents.front().fitness},
                                   {"mean_fitness", totals.back() / size_of(parents)}});
    best.report(source, report);
    const double least = std::lerp(parents.back().fitness, parents.front().fitness, cull_threshold);
    std::erase_if(parents, [&](const Individual& parent) { return parent.fitness < least; });
    totals.resize(parents.size());
    living = Population(parents.begin(), parents.begin() + std::min(elite, size_of(parents) - 1));
    while (size_of(living) < population) {
      Genome child = select(selection, parents, totals, random);
      if (random.chance(extinction ? 2 * crossover_rate : crossover_rate)) {
        child = crossed(crossover, child, select(selection, parents, totals, random), random);
      }
      if (random.chance(mutation_rate)) mutate(child);
      if (!bear(std::move(child))) return;
    }
  }
}

}  // namespace snug
