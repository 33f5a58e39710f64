/* A page with two charts: faults against frames, and the working set over time. */
#include "explain/words.h"
#include "report/template.h"
#include "sim/experiment.h"
#include "trace/locality.h"

/* The plot within the viewBox of templates/chart.html. */
enum {
    LEFT = 64,
    RIGHT = 504,
    TOP = 14,
    BOTTOM = 254,
    MARKS = 5,
    DOTS_MAX = 40,
    STYLES = 6,
    WINDOWS = 50
};

struct axes {
    uint64_t first, last, top;
};

/* 1, 2 or 5 times a power of ten, so that at most MARKS steps cover the span. */
static uint64_t step_for(uint64_t span)
{
    uint64_t step = 1;
    for (unsigned i = 0; step * MARKS < span; i++)
        step = i % 3 == 1 ? step * 5 / 2 : step * 2;
    return step;
}

static double x_of(const struct axes *axes, uint64_t value)
{
    double share = axes->last > axes->first
                       ? (double)(value - axes->first) / (double)(axes->last - axes->first)
                       : 0.5;
    return LEFT + share * (RIGHT - LEFT);
}

static double y_of(const struct axes *axes, uint64_t value)
{
    return BOTTOM - (double)value / (double)axes->top * (BOTTOM - TOP);
}

static json_t *mark_at(double place, uint64_t value)
{
    json_t *mark = json_object();
    uint64_t unit = value >= 1000000 && value % 100000 == 0 ? 1000000
                    : value >= 10000 && value % 1000 == 0   ? 1000
                                                            : 1;
    json_set_text(mark, "at", "%.1f", place);
    json_set_text(mark, "label", "%.10g%s", (double)value / (double)unit,
                  unit == 1      ? ""
                  : unit == 1000 ? "k"
                                 : "M");
    return mark;
}

static json_t *start_chart(struct axes *axes, const char *across, const char *up)
{
    json_t *chart =
        json_pack("{ss ss s[] s[] s[]}", "across", across, "up", up, "columns", "levels", "lines");
    uint64_t step = step_for(axes->top);
    axes->top = (axes->top + step - 1) / step * step;
    for (uint64_t value = 0; value <= axes->top; value += step)
        json_array_append_new(json_object_get(chart, "levels"), mark_at(y_of(axes, value), value));
    step = step_for(axes->last - axes->first);
    for (uint64_t value = (axes->first + step - 1) / step * step; value <= axes->last;
         value += step)
        json_array_append_new(json_object_get(chart, "columns"), mark_at(x_of(axes, value), value));
    return chart;
}

static json_t *draw_policy(const struct axes *axes, const struct experiment *experiment,
                           bool is_floor, size_t index, json_t *anomalies)
{
    const char *name = is_floor ? "OPT" : experiment->settings.boot.policy;
    json_t *line = json_pack("{ss s[]}", "name", name, "dots");
    OWNED_BUFFER points = {0};
    ARRAY_FOR_EACH (run, &experiment->runs) {
        uint64_t faults = is_floor ? run->opt_faults : run->counts.faults;
        bool is_anomaly = !is_floor && experiment_is_anomaly(experiment, run);
        buffer_format(&points, "%.1f,%.1f ", x_of(axes, run->frames), y_of(axes, faults));
        OWNED_JSON dot = json_pack("{ss sb}", "policy", name, "is_anomaly", is_anomaly);
        json_set_text(dot, "x", "%.1f", x_of(axes, run->frames));
        json_set_text(dot, "y", "%.1f", y_of(axes, faults));
        json_set_count(dot, "frames", run->frames);
        json_set_count(dot, "faults", faults);
        json_set_count(dot, "fewer", is_anomaly ? run[-1].counts.faults : 0);
        if (is_anomaly)
            json_array_append(anomalies, dot);
        if (is_anomaly || experiment->runs.count <= DOTS_MAX)
            json_array_append(json_object_get(line, "dots"), dot);
    }
    json_set_text(line, "points", "%s", buffer_text(&points));
    json_set_text(line, "style", is_floor ? "floor" : "s%zu", index % STYLES);
    if (is_floor)
        json_set_text(line, "area", "%s%.1f,%d %.1f,%d", buffer_text(&points),
                      x_of(axes, axes->last), BOTTOM, x_of(axes, axes->first), BOTTOM);
    return line;
}

static void add_faults(const experiment_list *experiments, json_t *view)
{
    const struct experiment *first = experiments->items;
    struct axes axes = {first->settings.boot.frames, first->settings.most_frames, 1};
    ARRAY_FOR_EACH (experiment, experiments)
        ARRAY_FOR_EACH (run, &experiment->runs)
            axes.top = run->counts.faults > axes.top ? run->counts.faults : axes.top;
    json_t *chart = start_chart(&axes, "frames", "faults");
    json_t *anomalies = json_array();
    json_array_append_new(json_object_get(chart, "lines"),
                          draw_policy(&axes, first, true, 0, anomalies));
    ARRAY_FOR_EACH (experiment, experiments)
        if (!experiment_is_opt(experiment))
            json_array_append_new(
                json_object_get(chart, "lines"),
                draw_policy(&axes, experiment, false, (size_t)(experiment - first), anomalies));
    json_object_set_new(view, "curve", chart);
    json_object_set_new(view, "anomalies", anomalies);
}

/* The window is tau ticks, unless that is too short to show anything of a long trace. */
static bool add_working_set(const struct experiment *experiment, json_t *view, struct error *error)
{
    const struct trace *trace = experiment->trace;
    size_t window = (size_t)experiment->settings.boot.tau * experiment->settings.tick_every;
    struct working_set sizes;
    OWNED_BUFFER points = {0};
    if (window == 0 || (trace->count > (size_t)WORKING_SET_POINTS * WINDOWS &&
                        experiment->settings.tick_every == 1))
        window = trace->count / WINDOWS + 1;
    if (!working_set_measure(trace, window, &sizes, error))
        return false;
    struct axes axes = {1, trace->count, 1};
    for (size_t i = 0; i < sizes.count; i++)
        axes.top = sizes.points[i].pages > axes.top ? sizes.points[i].pages : axes.top;
    json_t *chart = start_chart(&axes, "reference", "pages");
    for (size_t i = 0; i < sizes.count; i++)
        buffer_format(&points, "%.1f,%.1f ", x_of(&axes, sizes.points[i].reference),
                      y_of(&axes, sizes.points[i].pages));
    json_array_append_new(json_object_get(chart, "lines"),
                          json_pack("{ss ss}", "style", "s0", "points", buffer_text(&points)));
    json_object_set_new(view, "working_set", chart);
    json_set_text(view, "window", "%s", words_amount(window, "reference").text);
    return true;
}

bool experiments_write_html(const experiment_list *experiments, const char *home,
                            struct buffer *text, struct error *error)
{
    const struct trace *trace = experiments->items->trace;
    OWNED_JSON view = json_object();
    OWNED_BUFFER figures = {0};
    experiments_write_text(experiments, &figures);
    json_set_text(view, "title", "%s to %s", words_amount(trace->count, "reference").text,
                  words_amount(trace->labels.count, "page").text);
    json_set_text(view, "figures", "%s", buffer_text(&figures));
    add_faults(experiments, view);
    return add_working_set(experiments->items, view, error) &&
           template_write(home, "sim.html", view, text, error);
}
