#include "generator/lorenz/scalar_modes.hpp"

#include <algorithm>

#include "generator/numerics/parallel.hpp"

namespace gsfdb::generator {

void ScalarModes::add(std::span<const Multipole> multipoles, int threads) {
  constexpr int reach = ScalarProjection::reach;
  std::size_t count = force_.size();
  for (const Multipole& multipole : multipoles)
    count = std::max<std::size_t>(count, multipole.index.l + reach + 1);
  force_.resize(count, SampledForce(points_.size()));
  potential_.resize(count, std::vector<double>(points_.size()));

  struct Shares {
    ScalarProjection::Shares conservative, dissipative;
  };
  const auto projected = parallel_map(static_cast<int>(multipoles.size()), threads, [&](int i) {
    const ScalarProjection project(multipoles[i].index.l, multipoles[i].index.m);
    std::vector<Shares> shares;
    shares.reserve(points_.size());
    for (int j = 0; j < points_.size(); ++j) {
      shares.push_back({project(points_.samples()[j], multipoles[i].conservative[j]),
                        project(points_.samples()[j], multipoles[i].dissipative[j])});
    }
    return shares;
  });
  for (std::size_t i = 0; i < multipoles.size(); ++i) {
    const int l = multipoles[i].index.l;
    for (int k = std::max(0, reach - l); k <= 2 * reach; ++k) {
      for (int j = 0; j < points_.size(); ++j) {
        const auto& [conservative, dissipative] = projected[i][j];
        potential_[l - reach + k][j] += conservative[k].potential;
        auto& force = force_[l - reach + k][j];
        force[r_cons] += conservative[k].force.r;
        force[t_diss] += dissipative[k].force.t;
        // On a circular orbit the other two parts are round-off alone.
        if (points_.samples()[j].u_r == 0) continue;
        force[t_cons] += conservative[k].force.t;
        force[r_diss] += dissipative[k].force.r;
      }
    }
  }
}

void ScalarModes::regularize(int scalar_l) {
  if (singular_.empty()) {
    for (const auto& x : points_.samples()) singular_.emplace_back(x);
  }
  for (int j = 0; j < points_.size(); ++j) {
    const ParticleTerms singular = singular_[j].mode(scalar_l);
    force_[scalar_l][j][t_cons] -= singular.force.t;
    force_[scalar_l][j][r_cons] -= singular.force.r;
    potential_[scalar_l][j] -= singular.potential;
  }
}

}  // namespace gsfdb::generator
