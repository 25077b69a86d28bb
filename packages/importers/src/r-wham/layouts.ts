// The layouts that R WHAM's inputs have had, and the entries that they may hold.
import { InputError } from "@wham-ts/formats";

export type Layout = "1A" | "1B" | "1C" | "2A" | "2B" | "2C";

const words = (text: string): string[] => text.trim().split(/\s+/);

/** In the order of R WHAM's own `opt$par`. */
const PARAMETERS = {
  1: words(`mean_rec_pars logit_q q_prior_re q_re q_repars log_F1 F_devs log_N1_pars log_NAA_sigma trans_NAA_rho log_NAA
    logR_proj logit_selpars selpars_re sel_repars catch_paa_pars index_paa_pars M0 M_a M_re M_repars log_b
    log_catch_sig_scale log_index_sig_scale Ecov_re Ecov_beta Ecov_process_pars Ecov_obs_logsigma Ecov_obs_logsigma_re
    Ecov_obs_sigma_par`),
  2: words(`mean_rec_pars logit_q q_prior_re q_re q_repars F_pars mu_prior_re trans_mu mu_re mu_repars N1_repars log_N1
    log_NAA_sigma trans_NAA_rho log_NAA logR_proj logit_selpars selpars_re sel_repars catch_paa_pars index_paa_pars
    log_catch_sig_scale log_index_sig_scale Mpars M_re M_repars log_b L_re L_repars Ecov_re Ecov_beta_R Ecov_beta_M
    Ecov_beta_mu Ecov_beta_q Ecov_process_pars Ecov_obs_logsigma Ecov_obs_logsigma_re Ecov_obs_sigma_par`),
};

const DATA = new Set(
  words(`age_comp_model_fleets age_comp_model_indices agesvec agg_catch agg_catch_sigma agg_index_sigma agg_indices
    avg_years_Ecov bias_correct_brps bias_correct_oe bias_correct_pe can_move catch_aref catch_Neff catch_paa decouple_rec
    decouple_recruitment Ecov_growth Ecov_label Ecov_lag Ecov_model Ecov_mortality Ecov_obs Ecov_obs_sigma_opt Ecov_poly
    Ecov_recruit Ecov_use_obs Ecov_use_proj Ecov_use_re Ecov_where Ecov_year F_config Fbar_ages fleet_regions fleet_seasons
    fracyr_indices fracyr_seasons fracyr_SSB index_aref index_Neff index_paa index_regions index_seasons keep_C keep_Cpaa
    keep_E keep_I keep_Ipaa L_model log_b_model logit_q_prior_sigma logR_mean logR_sd M_est M_model M_re_index M_re_model
    mature mature_proj mig_type mu_model must_move n_age_comp_pars_fleets n_age_comp_pars_indices n_ages n_Ecov n_fleets
    n_indices n_M_a n_M_est n_M_re n_NAA_sigma n_regions n_regions_is_small n_seasons n_selblocks n_selpars n_selpars_est
    n_selpars_re n_stocks n_years_catch n_years_Ecov n_years_indices n_years_model n_years_proj n_years_proj_Ecov
    n_years_selblocks N1_model NAA_re_model NAA_sigma_pointers NAA_where obs obsvec percentFMSY percentFXSPR percentSPR
    proj_Ecov_opt proj_F_opt proj_Fcatch proj_L_opt proj_M_opt proj_mu_opt proj_NAA_opt proj_R_opt q_lower q_upper
    recruit_model selblock_models selblock_models_re selblock_pointer_fleets selblock_pointer_indices selblock_years
    selpars_est selpars_lower selpars_re_index selpars_upper spawn_regions spawn_seasons SPR_weight_type SPR_weights
    trans_mu_prior_sigma units_index_paa units_indices use_agg_catch use_alt_AR1 use_b_prior use_catch_paa use_index_paa
    use_indices use_mu_prior use_q_prior use_q_re use_steepness waa waa_pointer_fleets waa_pointer_indices
    waa_pointer_jan1 waa_pointer_M waa_pointer_ssb waa_pointer_totcatch waa_proj which_F_age which_F_age_static
    XSPR_R_avg_yrs XSPR_R_opt year1_Ecov year1_model years_use years_use_Ecov`),
);
const DATA_FAMILIES = [
  /^(do|simulate)_|_(init|osa)$/,
  /^avg_years_ind(_static)?(_(sel|waacatch|waassb|mat|M|L|move|SRR|NAA))?$/,
  /^(Ecov_how|n_poly_Ecov|ind_Ecov_out_start|ind_Ecov_out_end)(_(R|M|q|mu))?$/,
];

export const isFirstLayout = (layout: Layout): boolean => layout.startsWith("1");
export const parameterEntries = (layout: Layout): readonly string[] => PARAMETERS[isFirstLayout(layout) ? 1 : 2];
export const isKnownData = (name: string): boolean => DATA.has(name) || DATA_FAMILIES.some((each) => each.test(name));

/** By the entries of `data`, since the version number misleads. */
export function layoutOf(entries: readonly string[]): Layout {
  const has = (name: string): boolean => entries.includes(name);
  const refuse = (key: string, message: string): never => {
    throw new InputError({ key, message });
  };
  if (has("n_lengths"))
    refuse(
      "data$n_lengths",
      "marks a model of R WHAM's growth branch, which cannot be imported. Write the model by hand as a model file, which can have growth and lengths.",
    );
  if (has("selpars_re_index")) return "2C";
  if (has("avg_years_ind_static_sel")) return "2B";
  if (has("n_stocks"))
    return has("decouple_recruitment")
      ? "2A"
      : refuse(
          "data$decouple_recruitment",
          "is missing, which marks an early development version of WHAM 2, from before March 2024, with other equations. Make the input again with a released version.",
        );
  if (has("agesvec")) return "1C";
  if (has("use_q_re")) return "1B";
  if (has("n_NAA_sigma")) return "1A";
  return refuse("data", "has neither n_stocks nor n_NAA_sigma, so it is not an input of R WHAM 1.0 to 2.1.");
}
