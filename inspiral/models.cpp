// The one description of each model. The command, the checks and the bindings follow from it.
#include "inspiral/models.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string>

#include "inspiral/rates/adiabatic/adiabatic_rates.hpp"
#include "inspiral/rates/averaged_force/averaged_force.hpp"
#include "inspiral/rates/post_adiabatic/post_adiabatic_rates.hpp"

namespace gsfdb {
namespace {

using detail::RateSource;

struct Description {
  InspiralModelInfo info;
  std::unique_ptr<RateSource> (*rates)(const Model&, const InspiralSettings&);
};

template <class Source>
std::unique_ptr<RateSource> make(const Model& model, const InspiralSettings& settings) {
  return std::make_unique<Source>(model, settings);
}

constexpr std::array descriptions{
    Description{{.model = InspiralModel::osculating,
                 .name = "osculating",
                 .summary = "the first-order force at every point of every cycle",
                 .lorenz_clock = true,
                 .takes_force = true},
                make<detail::AveragedForce>},
    Description{{.model = InspiralModel::adiabatic,
                 .name = "adiabatic",
                 .summary = "the fluxes alone",
                 .has_mean_elements = true},
                make<detail::AdiabaticRates>},
    Description{{.model = InspiralModel::averaged,
                 .name = "averaged",
                 .summary = "the first-order force, averaged over the orbit",
                 .has_mean_elements = true,
                 .lorenz_clock = true},
                make<detail::AveragedForce>},
    Description{{.model = InspiralModel::post_adiabatic,
                 .name = "post-adiabatic",
                 .summary = "free of gauge, with second-order fluxes and spin: the best phase",
                 .has_mean_elements = true,
                 .second_order = true,
                 .reduced_mass = true},
                make<detail::PostAdiabaticRates>},
};

constexpr auto infos = [] {
  std::array<InspiralModelInfo, descriptions.size()> list;
  std::ranges::transform(descriptions, list.begin(), &Description::info);
  return list;
}();

/// "adiabatic, averaged or post-adiabatic"
std::string names_with(bool InspiralModelInfo::*property) {
  std::string names;
  for (const InspiralModelInfo& info : infos) {
    if (property != nullptr && !(info.*property)) continue;
    names += (names.empty() ? "" : ", ") + std::string(info.name);
  }
  if (const auto comma = names.rfind(','); comma != std::string::npos)
    names.replace(comma, 1, " or");
  return names;
}

}  // namespace

std::span<const InspiralModelInfo> inspiral_models() { return infos; }

const InspiralModelInfo& model_info(InspiralModel model) {
  const auto index = static_cast<std::size_t>(model);
  if (index < infos.size()) return infos[index];
  throw std::domain_error("the model number " + std::to_string(static_cast<int>(model)) +
                          " is none of " + names_with(nullptr));
}

InspiralModel inspiral_model_named(std::string_view name) {
  for (const InspiralModelInfo& info : infos) {
    if (info.name == name) return info.model;
  }
  throw std::domain_error("the model '" + std::string(name) + "' is none of " +
                          names_with(nullptr));
}

namespace detail {

std::unique_ptr<RateSource> rate_source(const Model& model, const InspiralSettings& settings) {
  const InspiralModel checked = model_info(settings.model).model;
  return descriptions[static_cast<std::size_t>(checked)].rates(model, settings);
}

void require_model_with(bool InspiralModelInfo::*property, InspiralModel model,
                        const char* ability) {
  const InspiralModelInfo& info = model_info(model);
  if (info.*property) return;
  throw std::domain_error("only the " + names_with(property) + " model " + ability +
                          ", and this is the " + std::string(info.name) + " one");
}

void require_applicable(const InspiralSettings& settings) {
  using Info = InspiralModelInfo;
  const auto check = [&](bool used, bool Info::*property, const char* ability) {
    if (used) require_model_with(property, settings.model, ability);
  };
  check(settings.elements == InspiralElements::mean ||
            settings.row_elements == InspiralElements::mean,
        &Info::has_mean_elements, "takes mean elements");
  check(settings.extra_rates != nullptr, &Info::has_mean_elements, "takes extra_rates");
  check(settings.extra_force != nullptr, &Info::takes_force, "takes extra_force");
  check(settings.parts != ForceParts::all, &Info::takes_force, "takes parts of the force");
  check(settings.secondary_spin != 0, &Info::second_order, "takes a secondary spin");
  check(settings.second_order_shift != 0, &Info::second_order, "takes a second-order shift");
}

}  // namespace detail
}  // namespace gsfdb
