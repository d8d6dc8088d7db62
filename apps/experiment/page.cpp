#include "apps/experiment/page.hpp"

#include "apps/experiment/resources.hpp"
#include "apps/page/document.hpp"
#include "problems/support/text.hpp"

#include <fmt/core.h>

namespace discsp::experiment {
namespace {

using page::escaped;

std::string introduction(const Experiment& experiment) {
    std::string html = fmt::format("<h1>{}</h1>\n", escaped(experiment.title));
    for (std::string_view rest = experiment.description; !rest.empty();) {
        html += fmt::format("<p>{}</p>\n", escaped(take_until(rest, '\n')));
    }
    return html + fmt::format("<p class=\"note\">Simulated runs: {}, or {} for each point. "
                              "Whiskers and ± give 95% "
                              "confidence intervals of the mean. A run that a limit stopped counts "
                              "with what it had spent.</p>\n",
                              rounded(static_cast<double>(experiment.runs())),
                              experiment.seeds.size());
}

std::string claims_table(std::span<const Judgement> judgements) {
    if (judgements.empty()) {
        return "";
    }
    std::string html = "<h2>Claims</h2>\n<table class=\"claims\">\n"
                       "<tr><th>Claim</th><th>Verdict</th><th>Measured</th></tr>\n";
    for (const Judgement& judgement : judgements) {
        html += fmt::format("<tr><td>{}</td><td><b>{}</b></td><td>{}</td></tr>\n",
                            escaped(judgement.says), escaped(judgement.verdict),
                            escaped(judgement.evidence));
    }
    return html + "</table>\n";
}

std::string entry_html(const Figure& figure, const Figure::Series& series, std::size_t level) {
    std::string data;
    if (const std::optional<Estimate>& ours = series.ours[level]) {
        data += fmt::format(" data-mean=\"{}\"", ours->mean);
        if (ours->interval) {
            data += fmt::format(R"( data-low="{}" data-high="{}")", ours->interval->low,
                                ours->interval->high);
        }
    }
    if (series.published[level]) {
        data += fmt::format(" data-published=\"{}\"", *series.published[level]);
    }
    return fmt::format("<td{}>{}</td>", data, escaped(entry_text(figure, series, level)));
}

std::string figure_html(const Figure& figure) {
    const Plot& plot = *figure.plot;
    std::string html =
        fmt::format("<section data-measure=\"{}\" data-scale=\"{}\">\n<h2>{}</h2>\n"
                    "<div class=\"scroll\"><table>\n<tr><th>{}</th>",
                    measures.at(plot.measure).title, plot.is_logarithmic ? "logarithmic" : "linear",
                    escaped(figure.caption), escaped(plot.factor));
    for (const Figure::Series& series : figure.series) {
        html += fmt::format("<th>{}</th>", escaped(series.name));
    }
    for (std::size_t level = 0; level < figure.levels.size(); ++level) {
        html += fmt::format("</tr>\n<tr><th>{}</th>", escaped(figure.levels[level]));
        for (const Figure::Series& series : figure.series) {
            html += entry_html(figure, series, level);
        }
    }
    return html + "</tr>\n</table></div>\n</section>\n";
}

} // namespace

std::string page_html(const Experiment& experiment, std::span<const Figure> figures,
                      std::span<const Judgement> judgements) {
    std::string body = introduction(experiment) + claims_table(judgements);
    for (const Figure& figure : figures) {
        body += figure_html(figure);
    }
    const page::Resources& resources = page_resources();
    return page::document(experiment.title, resources.at("page.css"), body,
                          resources.at("page.js"));
}

} // namespace discsp::experiment
