package dev.lanewise.compiler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Estimates how many tokens a text becomes, without expanding it. A macro's size is a constant plus a multiple of each
 * argument's size, so it is worked out once however often it is used. Conditions are not evaluated: of several
 * definitions the largest counts.
 */
final class Macros {
    private record Definition(List<String> parameters, List<String> body) {}

    private static final double[] ONE_TOKEN = {1};

    private final Map<String, List<Definition>> definitions = new HashMap<>();

    /** By macro: its own tokens, and then how often it repeats each argument. Doubles cannot overflow. */
    private final Map<String, double[]> sizes = new HashMap<>();

    /** Takes the tokens that follow {@code #define}. */
    void define(List<String> tokens) {
        List<String> parameters = new ArrayList<>();
        int body = 1;
        if (tokens.size() > 1 && tokens.get(1).equals("(")) {
            for (body = 2; body < tokens.size() && !tokens.get(body - 1).equals(")"); body++) {
                if (!tokens.get(body).equals(",") && !tokens.get(body).equals(")")) {
                    parameters.add(tokens.get(body));
                }
            }
        }
        definitions
                .computeIfAbsent(tokens.getFirst(), _ -> new ArrayList<>())
                .add(new Definition(parameters, tokens.subList(body, tokens.size())));
    }

    /** Returns the size of some tokens once their macros are expanded. */
    double size(List<String> tokens) {
        return definitions.isEmpty() ? tokens.size() : size(new Definition(List.of(), tokens))[0];
    }

    private double[] size(Definition definition) {
        double[] total = new double[1 + definition.parameters.size()];
        for (int at = 0; at < definition.body.size(); ) {
            at = add(definition, at, 1, total);
        }
        return total;
    }

    /** Adds a token, or a macro with its arguments, {@code times} over. Returns the place after it. */
    private int add(Definition in, int start, double times, double[] total) {
        List<String> tokens = in.body;
        int parameter = in.parameters.indexOf(tokens.get(start));
        double[] size = parameter < 0 ? sizeOf(tokens.get(start)) : ONE_TOKEN;
        total[parameter + 1] += times * size[0];
        int at = start + 1;
        if (size.length == 1 || at == tokens.size() || !tokens.get(at).equals("(")) {
            return at;
        }
        int argument = 1;
        int depth = 0;
        for (at++; at < tokens.size() && (depth > 0 || !tokens.get(at).equals(")")); ) {
            String token = tokens.get(at);
            depth += token.equals("(") ? 1 : token.equals(")") ? -1 : 0;
            argument += depth == 0 && token.equals(",") ? 1 : 0;
            // An argument is expanded once even if the macro drops it.
            at = add(in, at, times * Math.max(1, size[Math.min(argument, size.length - 1)]), total);
        }
        return Math.min(at + 1, tokens.size());
    }

    private double[] sizeOf(String name) {
        List<Definition> all = definitions.get(name);
        if (all == null) {
            return ONE_TOKEN;
        }
        double[] size = sizes.get(name);
        if (size != null) {
            return size;
        }
        // A macro is not expanded within itself.
        sizes.put(name, ONE_TOKEN);
        size = ONE_TOKEN;
        for (Definition definition : all) {
            double[] one = size(definition);
            double[] largest = Arrays.copyOf(size, Math.max(size.length, one.length));
            for (int n = 0; n < one.length; n++) {
                largest[n] = Math.max(largest[n], one[n]);
            }
            size = largest;
        }
        sizes.put(name, size);
        return size;
    }
}
