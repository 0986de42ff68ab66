package dev.lanewise.rules;

import dev.lanewise.spirv.Names;
import java.util.ArrayList;
import java.util.List;

/**
 * One valid-usage statement.
 *
 * @param number the last part of its VUID
 * @param subject the part before that, or empty where it is the built-in's name
 * @param models the execution models in which it applies, or with {@code except} those in which it does not
 */
record Rule(int number, String subject, List<Integer> models, boolean except, Requirement requirement) {
    boolean appliesTo(int model) {
        return models.contains(model) != except;
    }

    /** The rules of one built-in. Each method adds a rule, or narrows the one that was added last. */
    static final class Row {
        private final List<Rule> rules = new ArrayList<>();
        private String alias = "";

        List<Rule> rules() {
            return rules;
        }

        /** Returns the built-in's name in its VUIDs. */
        String name(int builtIn) {
            return alias.isEmpty() ? Names.BUILT_IN.of(builtIn) : alias;
        }

        String vuid(int builtIn, Rule rule) {
            String name = name(builtIn);
            return "VUID-" + name + "-" + (rule.subject.isEmpty() ? name : rule.subject) + "-"
                    + (rule.number < 10_000 ? "0" : "") + rule.number;
        }

        /** Names a row whose number SPIR-V shares between two built-ins. */
        Row named(String name) {
            alias = name;
            return this;
        }

        Row add(int number, Requirement requirement) {
            rules.add(new Rule(number, "", List.of(), true, requirement));
            return this;
        }

        Row models(int number, List<Integer> allowed) {
            return add(number, new Requirement.Models(allowed));
        }

        Row storage(int number, Integer... allowed) {
            return add(number, new Requirement.Storage(List.of(allowed)));
        }

        Row type(int number, TypePattern... allowed) {
            return add(number, new Requirement.Typed(List.of(allowed), false));
        }

        /** Adds the type of a built-in that exists for each vertex or primitive. */
        Row arrayedType(int number, TypePattern... allowed) {
            return add(number, new Requirement.Typed(List.of(allowed), true));
        }

        Row in(Integer... models) {
            Rule last = rules.removeLast();
            rules.add(new Rule(last.number, last.subject, List.of(models), false, last.requirement));
            return this;
        }

        Row except(Integer... models) {
            Rule last = rules.removeLast();
            rules.add(new Rule(last.number, last.subject, List.of(models), true, last.requirement));
            return this;
        }

        Row about(String subject) {
            Rule last = rules.removeLast();
            rules.add(new Rule(last.number, subject, last.models, last.except, last.requirement));
            return this;
        }
    }
}
