#include "mark/consequences.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

struct node {
    struct mark *mark;                  /* NULL if the test was not chosen */
    const struct test_verdict *verdict; /* blank if it is not chosen or not written */
    const struct test *test;
    bool is_seen;
};

struct graph {
    const struct suite *suite;
    struct node *nodes; /* in the suite's order */
};

/* A failure follows only from one with evidence as strong as its own, so no chain is a circle. */
enum evidence { EVIDENCE_TOTAL, EVIDENCE_VICTIM, EVIDENCE_MOMENT };

static enum evidence evidence_of(const struct node *node)
{
    const struct test_verdict *verdict = node->verdict;
    if (test_has_failing_step(verdict) || verdict->rule == RULE_BUILD)
        return EVIDENCE_MOMENT;
    return node->test->is_about[PIECE_POLICY] && !node->test->is_about[PIECE_PAGER]
               ? EVIDENCE_VICTIM
               : EVIDENCE_TOTAL;
}

static bool has_failed(const struct node *node)
{
    return node->verdict->status == STATUS_FAIL;
}

static bool is_about_piece_of(const struct test *test, const struct test *other,
                              enum piece_kind kind)
{
    return test->is_about[kind] &&
           (kind != PIECE_POLICY ||
            strcmp(test->machine.boot.policy, other->machine.boot.policy) == 0);
}

static bool shares_a_piece(const struct test *test, const struct test *other)
{
    for (enum piece_kind kind = 0; kind < PIECE_COUNT; kind++)
        if (other->is_about[kind] && is_about_piece_of(test, other, kind))
            return true;
    return false;
}

static bool has_excuse_for(const struct test_verdict *verdict, enum rule rule)
{
    ARRAY_FOR_EACH (excuse, &verdict->excuses)
        if (excuse->rule == rule)
            return true;
    return false;
}

static bool can_follow(const struct node *node, const struct node *root)
{
    const struct test_verdict *own = node->verdict;
    if (!has_failed(root) || own->status == STATUS_OPEN)
        return has_failed(root);
    const struct test_verdict *first = root->verdict;
    if (own->is_charged || own->rule == RULE_BUILD || first->rule == RULE_BUILD ||
        strcmp(or_empty(own->unwritten), or_empty(first->unwritten)) != 0 ||
        evidence_of(root) < evidence_of(node) ||
        (own->fails_alone && !shares_a_piece(root->test, node->test)))
        return false;
    if (own->symptom == SYMPTOM_WASTE)
        return first->symptom == SYMPTOM_WASTE && own->rule == first->rule;
    /* Waste changes totals, but breaks no other rule. */
    return first->symptom != SYMPTOM_WASTE ||
           (evidence_of(node) == EVIDENCE_TOTAL &&
            (!own->has_difference || has_excuse_for(own, first->rule)));
}

static struct node *node_named(const struct graph *graph, const char *name)
{
    return &graph->nodes[suite_find(graph->suite, name) - graph->suite->entries.items];
}

/* Beyond the tests that it needs directly, a broken rule follows only from the same rule. */
static const struct node *search_needs(const struct graph *graph, const struct node *node,
                                       const struct node *from, bool is_direct)
{
    ARRAY_FOR_EACH (name, &from->test->needs) {
        const struct node *need = node_named(graph, *name);
        if (can_follow(node, need) &&
            (is_direct || evidence_of(node) == EVIDENCE_TOTAL || node->verdict->unwritten != NULL ||
             need->verdict->rule == node->verdict->rule))
            return need;
    }
    ARRAY_FOR_EACH (name, &from->test->needs) {
        struct node *need = node_named(graph, *name);
        if (need->is_seen)
            continue;
        need->is_seen = true;
        const struct node *found = search_needs(graph, node, need, false);
        if (found != NULL)
            return found;
    }
    return NULL;
}

/* With no run on the reference's policy to tell, a wrong policy explains wrong totals. */
static bool has_wrong_policy(const struct node *node, const struct node *root)
{
    return evidence_of(node) == EVIDENCE_TOTAL && !node->verdict->fails_alone &&
           !node->verdict->is_charged && evidence_of(root) == EVIDENCE_VICTIM &&
           is_about_piece_of(root->test, node->test, PIECE_POLICY);
}

static bool is_short_by_waste(const struct node *node, const struct node *root)
{
    return node->verdict->symptom == SYMPTOM_SHORTAGE && root->verdict->symptom == SYMPTOM_WASTE &&
           shares_a_piece(root->test, node->test);
}

/* It has wrong victims, and the pager has spoilt those of a policy's test that it needs. */
static bool misleads_policy(const struct graph *graph, const struct node *node)
{
    ARRAY_FOR_EACH (name, &node->test->needs) {
        const struct test_verdict *needed = node_named(graph, *name)->verdict;
        for (size_t i = 0; i < needed->excuses.count; i++)
            if (needed->excuses.items[i].is_carried &&
                needed->excuses.items[i].piece == PIECE_PAGER)
                return node->verdict->has_difference && evidence_of(node) == EVIDENCE_TOTAL;
    }
    return false;
}

static bool has_same_slip(const struct test_verdict *own, const struct test_verdict *first)
{
    return own->rule == RULE_BUILD && first->rule == RULE_BUILD &&
           strcmp(or_empty(own->location), or_empty(first->location)) == 0;
}

static const struct node *find_parent(const struct graph *graph, const struct node *node)
{
    size_t count = graph->suite->entries.count;
    for (int is_hidden = 0; is_hidden <= node->test->is_hidden; is_hidden++)
        for (const struct node *root = graph->nodes; root < graph->nodes + count; root++)
            if (root->test->is_hidden == is_hidden && has_failed(root) &&
                (has_same_slip(node->verdict, root->verdict) || has_wrong_policy(node, root) ||
                 is_short_by_waste(node, root) ||
                 (misleads_policy(graph, node) && misleads_policy(graph, root))))
                return root != node ? root : NULL;
    for (size_t i = 0; i < count; i++)
        graph->nodes[i].is_seen = false;
    return search_needs(graph, node, node, true);
}

void consequences_trace(const struct suite *suite, mark_list *marks)
{
    static const struct test_verdict blank = {0};
    size_t count = suite->entries.count;
    OWNED struct node *nodes = allocate(count * sizeof *nodes);
    struct graph graph = {suite, nodes};
    for (size_t i = 0; i < count; i++)
        nodes[i] = (struct node){.verdict = &blank, .test = &suite->entries.items[i].test};
    ARRAY_FOR_EACH (mark, marks) {
        struct node *node = node_named(&graph, mark->test->name);
        node->mark = mark;
        node->verdict = mark->verdict != NULL ? mark->verdict : &blank;
    }
    for (const struct node *node = nodes; node < nodes + count; node++) {
        if (node->mark == NULL || !(has_failed(node) || node->mark->verdict == NULL))
            continue;
        const struct node *parent = find_parent(&graph, node);
        node->mark->follows = parent != NULL ? parent->mark : NULL;
    }
}
