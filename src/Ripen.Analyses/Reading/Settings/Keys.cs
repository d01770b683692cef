namespace Ripen.Analyses.Reading;

/// <summary>
/// Every key of an analysis file. The JSON Schema and the key reference in docs/ are made from this list.
/// A kind is text, file, number, integer, time, quantity, keys, or choices such as a/b; [] allows a list, and "or" joins kinds.
/// </summary>
internal static class Keys
{
    public static Key Root { get; } = Key.Tree("""
        version | integer | The version of this format: 1.
        trial | keys | The trial's patients.
          file | file | A table with a row a patient, or an ADaM ADTTE data set.
          sheet | text | The sheet of a workbook, where several could be meant.
          unit | days/weeks/months/years | The unit of every time, rate and running cost. Default: the unit that the file names.
          control | text | The control arm. Default: an arm named like a control, or else the first in the file, with a warning.
          only | text[] | The arms to keep.
          cut | time | Censor at this patient time, or at a calendar date (year-month-day) where the file has dates.
          endpoint | text | The ADaM `PARAMCD` to analyse. Default: the only one, or OS.
          columns | keys | Columns by header, where the headers do not say.
            time | text | The time to death or censoring.
            event | text | 1, true or yes marks an event.
            censored | text | 1, true or yes marks censoring; in place of `event`.
            arm | text | The arm.
            entry | text | The time of late entry.
            lost | text | 1, true or yes marks a patient who has left follow-up.
            age | text | Age in years at time 0.
            sex | text | Sex.
            cost | text | The total cost up to the patient's time.
            id | text | The patient's identifier.
            start | text | The date of randomisation.
            end | text | The date of death or last contact.
            death | text | The date of death, empty for the living.
          event-codes | text[] | The values of the event column that are events; every other value is censoring.
          male-code | text | The value of the sex column that means male, where sex is a number.
          progression | keys | Progression-free survival.
            time | text | The column of times to progression or death.
            event | text | The column in which 1, true or yes marks progression or death.
            censored | text | The column in which 1, true or yes marks censoring; in place of `event`.
            event-codes | text[] | The values of that column that are events.
            endpoint | text | The ADaM `PARAMCD`, in place of columns.
          later | file | A later data cut, for `backtest`. Default: the same file without `cut`.
        files | keys | How to read what a table leaves ambiguous.
          decimal | point/comma | The decimal mark, where a file has only numbers such as 1,234.
          dates | day-first/month-first | The order of dates such as 01/02/2024.
          encoding | text | The code page of a file that is not Unicode. Default: windows-1252.
        horizon | time | The end of the extrapolation. Default: 30 years.
        times | time[] | Where survival, hazard and hazard ratio are tabulated.
        cycle | time | The length of a model cycle, in the workbook and the `cycles` table. Default: 1 month.
        discount | number or keys | The annual discount rate, such as 0.035. Default: 0.
          costs | number | The rate for costs.
          effects | number | The rate for effects.
        draws | integer | The number of draws. Default: 10000.
        seed | integer | The seed of every simulation. Default: 1.
        inference | ml/bayes | The normal approximation at the maximum (default), or the full posterior.
        weights | aic/bic/dic/waic/loo/pml/equal or keys | How models are weighted in the average.
          * | number | The weight of the model with this name.
        models | text[] or keys[] | The survival models, each a family or a set of keys. Default: the seven standard families, by arm.
          name | text | Its name in the results. Default: its family.
          family | exponential/weibull/gompertz/gamma/lognormal/loglogistic/gengamma/genf/spline/piecewise | The family of curves.
          effect | separate/constant/varying/step/delay/loss/converging/rejoin | How the arms are related. Default: separate.
          covariates | text[] | Columns of the trial file, numeric or categorical.
          knots | number[] | A spline's number of inner knots, or a list of their times.
          boundary | time[] | A spline's two boundary knots.
          scale | hazard/odds/normal | A spline's scale. Default: hazard.
          cure | mixture/non-mixture | Adds a cure fraction.
          changes | integer | A piecewise model's number of changes. Default: averaged over 0 to 6.
          change-after | time | The earliest time for a change-point.
          baseline | changes/constant | Whether the control's hazard changes at the change-point too. Default: changes.
          priors | keys | Priors in place of the defaults.
            * | quantity | The prior of the parameter with this name.
        waning | keys | The treatment effect fades to nothing between two times.
          from | time | When it starts to fade.
          to | time | When it has gone.
        background | keys | The general population's mortality.
          table | file or keys | A life table: plain, from the ONS, or from the Human Mortality Database.
            male | file | The males' table, where each sex has a file.
            female | file | The females' table.
          period | text | The sheet or year, where the file has several. Default: the latest.
          age | number | The age at time 0. Default: from the trial's columns.
          male | number | The share who are male. Default: from the trial's columns.
          mix | static/dynamic/individual | Average the sexes' rates (default), their survival, or the patients' survival.
          apply | after-trial/always/floor/likelihood/none | How it joins the model's hazard; `none` keeps it for evidence and comparison. Default: after-trial.
        evidence | keys[] | Evidence from outside the trial.
          name | text | Its name in the results.
          arm | text | The arm that it describes. Default: the control, or for a ratio or difference the only other arm.
          counts | file or keys[] | Survivors among those at risk, by interval.
            start | time | The start of the interval.
            stop | time | Its end.
            at-risk | integer | The number alive at the start.
            survived | integer | The number still alive at the end.
          bound | upper | The counts are only an upper bound on survival.
          population | keys[] | Counts whose survivors are taken from `background`.
            start | time | The start of the interval.
            stop | time | Its end.
            at-risk | integer | The number alive at the start, which sets the evidence's weight.
          opinion | survival/conditional-survival/median/mean/rmst/hazard-ratio/rmst-difference/mean-difference | The quantity that experts judged.
          at | time[] | The time or times that the opinion is about.
          given | time | For conditional survival, the time at which patients are known to be alive. Default: a year before `at`.
          pool | linear/log | How the experts are pooled. Default: linear.
          experts | file or keys[] | Each expert's distribution or quantiles, or a file in SHELF's layout.
            name | text | The expert's name.
            file | file | Several experts' judgements in SHELF's layout.
            sheet | text | That file's sheet, where several could be meant.
            weight | number | The expert's weight in the pool. Default: 1.
            quantiles | keys | Judged values by cumulative probability.
              * | time | The value at this probability.
            mode | time | The most likely value.
            fit | best/normal/t/lognormal/gamma/beta | The distribution fitted to the quantiles. Default: best.
            normal | number[] | Mean and standard deviation.
            lognormal | number[] | Mean and standard deviation of the logarithm.
            beta | number[] | The two shapes.
            gamma | number[] | Shape and rate.
            inverse-gamma | number[] | Shape and scale.
            uniform | number[] | The two limits.
            t | number[] | Location, scale and degrees of freedom.
        economics | keys | Costs and utilities. Without them, net benefit is restricted mean survival.
          wtp | number[] | Willingness to pay for a QALY; the first drives the recommendation.
          utility | keys | Utility by state.
            alive | quantity | While alive.
            progression-free | quantity | Before progression.
            progressed | quantity | After progression.
          costs | keys | Costs by arm.
            * | keys | The costs of the arm with this name, or of `all`.
              start | quantity | Once, at time 0.
              alive | quantity | For each unit of time alive.
              progression-free | quantity | For each unit of time before progression.
              progressed | quantity | For each unit of time after progression.
              death | quantity | Once, at death.
        research | keys | The research that is valued.
          follow-up | time[] | Further follow-up, counted from now. Default: 6, 12, 24, 36 and 48 months.
          method | regression/nested/mcmc | How EVSI is computed. Default: regression.
          dropout | quantity | The rate of drop-out.
          recruit | keys | More patients, entering evenly from now.
            patients | integer | Their total number.
            over | time | The length of recruitment.
            into | this-trial/new-trial | With `new-trial`, only the recruits are observed. Default: this-trial.
          population | keys | The patients whom the decision affects.
            incidence | number | New patients in each unit of time.
            prevalence | number | Patients waiting now.
            horizon | time | How long the decision stands.
          cost | keys | The cost of the research, in the units of net benefit.
            fixed | number | Once.
            running | number | For each unit of time.
            patient | number | For each patient recruited.
          lag | time | The time from the data cut to the new decision. Default: 0.
        psa | keys | A sample from your own model's probabilistic sensitivity analysis, a row a draw.
          parameters | file | A column a parameter.
          costs | file | A column an option, or one incremental column.
          effects | file | A column an option, or one incremental column.
          net-benefit | file | In place of `costs` and `effects`.
          wtp | number[] | Willingness to pay for a unit of effect.
          effect-unit | text | What the answer calls one unit of effect, such as QALY.
          curves | keys | Survival curves by arm, for `evsi`.
            * | file | The curves of the arm with this name, one a draw.
          evppi | text[][] | Parameters, and lists of them, whose partial EVPI is wanted. Default: each alone.
          studies | keys[] | Studies whose EVSI is wanted.
            name | text | Its name in the results.
            n | integer[] | Total sample sizes. Default: 10 to 5,000, in nine steps.
            binomial | text | The probability that a binomial study observes.
            normal | text | The mean that a normal study observes.
            sd | number | The standard deviation of one normal observation, on the link's scale.
            link | identity/log/logit | The scale on which the normal observations are made. Default: identity.
            poisson | text | The rate of events that a Poisson study observes.
            exposure | time | How long a Poisson study watches each patient. Default: 1.
            binary-trial | text[] | The control arm's probability, and the treated arm's.
            survival-trial | text[] | The control arm's rate, and the treated arm's.
            effect | none/odds-ratio/log-odds-ratio/hazard-ratio/log-hazard-ratio | Says that a trial's second parameter is this ratio. Default: none.
            summary | counts/log-odds-ratio/log-hazard-ratio | What a trial reports. Default: counts.
            follow-up | time | How long a survival trial follows its last patient.
            accrual | time | The time over which a survival trial's patients enter. Default: 0.
            dropout | number | The rate at which they leave early. Default: 0.
            shape | number | The known Weibull shape of their survival. Default: 1.
            summaries | file[] | Summaries of data that you simulated from each draw: a file for each size.
            duration | time | How long the study runs. Default: its accrual and follow-up, or 0.
            recruitment | number | Patients recruited in each unit of time; recruiting them adds to the duration.
            cost | keys | This study's cost, in place of `research.cost`.
              fixed | number | Once.
              running | number | For each unit of time.
              patient | number | For each patient.
        design | keys | A cost-effectiveness trial, for `design` and `cea`.
          model | weibull-gamma/normal-normal/weibull-lognormal | The model of survival and cost.
          true-model | weibull-gamma/normal-normal/weibull-lognormal | The model that generates patients, to test the wrong cost distribution. Default: `model`.
          control | keys | The control arm's true parameters.
            * | quantity | A number for power, or a distribution for assurance.
          treatment | keys | The treated arm's true parameters.
            * | quantity | A number for power, or a distribution for assurance.
          priors | keys | Analysis priors in place of the defaults.
            control | keys | Priors for the control arm alone.
              * | quantity | The prior of the parameter with this name.
            treatment | keys | Priors for the treated arm alone.
              * | quantity | The prior of the parameter with this name.
            * | quantity | The prior of the parameter with this name.
          censoring | quantity or time | The time at which follow-up ends.
          dropout | keys | Patients who leave early.
            share | number | Their share.
            time | quantity or time | When they leave.
          censored-costs | ignore/bound/accrual | What a censored patient's cost tells the analysis. Default: ignore.
          n | integer[] | Total sample sizes.
          wtp | number[] | Willingness to pay for a unit of time.
          threshold | number | The posterior probability that counts as success. Default: 0.95.
          target | number | Search for the smallest size that reaches this power or assurance.
          trials | integer | The number of simulated trials. Default: 2000.
        reconstruct | keys | A published Kaplan-Meier curve, for `reconstruct`.
          curve | file | The digitised points of one curve, or of several side by side.
          at-risk | file | The numbers at risk, with a column a curve.
          events | integer[] | The total number of events, for each curve.
          patients | integer[] | The number of patients, for each curve; needed without `at-risk`.
          arms | text[] or keys[] | Names for the curves, or a set of keys an arm where each has its own files.
            name | text | The arm's name.
            curve | file | Its digitised points.
            at-risk | file | Its numbers at risk.
            events | integer | Its total number of events.
            patients | integer | Its number of patients.
        """);

    /// <summary>Refuses a key that is not in the list, and suggests the nearest.</summary>
    public static void Check(Setting settings) => Root.Check(settings, Root);
}
