package dev.lanewise.llvm.matrix;

import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.Operand;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Moves elements between vectors of one length, in few shuffles: a transposition of n vectors takes n log n. */
final class Permutation {
    /** A vector, and the number of the element in each of its places, or -1. */
    private record Holder(Operand vector, int[] elements) {}

    private final FunctionBuilder code;
    private final int length;
    private final int[] wanted;

    /** For each element, a result that wants it. */
    private final Map<Integer, Integer> targets = new HashMap<>();

    private Permutation(FunctionBuilder code, int length, int[] wanted) {
        this.code = code;
        this.length = length;
        this.wanted = wanted;
        for (int place = 0; place < wanted.length; place++) {
            targets.putIfAbsent(wanted[place], place / length);
        }
    }

    /** Returns vectors that hold the {@code wanted} elements in turn, of sources that hold the {@code given} ones. */
    static Operand[] apply(FunctionBuilder code, Operand[] sources, int[] given, int[] wanted) {
        int length = sources[0].type().count();
        Permutation permutation = new Permutation(code, length, wanted);
        List<Holder> holders = new ArrayList<>();
        for (int n = 0; n < sources.length; n++) {
            holders.add(new Holder(sources[n], Arrays.copyOfRange(given, n * length, (n + 1) * length)));
        }
        for (int step = 1; step < length; step *= 2) {
            holders = permutation.butterfly(holders);
        }
        return permutation.collect(holders);
    }

    /** Pairs the vectors that feed the same results, and gives each of a pair what half of those want. */
    private List<Holder> butterfly(List<Holder> holders) {
        List<Holder> next = new ArrayList<>();
        Map<List<Integer>, Holder> unpaired = new LinkedHashMap<>();
        for (Holder holder : holders) {
            List<Integer> fed = Arrays.stream(holder.elements)
                    .filter(targets::containsKey)
                    .mapToObj(this::target)
                    .distinct()
                    .sorted()
                    .toList();
            Holder partner = fed.size() > 1 ? unpaired.remove(fed) : null;
            if (partner != null) {
                next.addAll(split(partner, holder, fed.get(fed.size() / 2)));
            } else if (fed.size() > 1) {
                unpaired.put(fed, holder);
            } else {
                next.add(holder);
            }
        }
        next.addAll(unpaired.values());
        return next;
    }

    private List<Holder> split(Holder a, Holder b, int middle) {
        int[] both = IntStream.concat(Arrays.stream(a.elements), Arrays.stream(b.elements))
                .toArray();
        List<Holder> halves = new ArrayList<>();
        for (boolean upper : List.of(false, true)) {
            int[] places = IntStream.range(0, both.length)
                    .filter(at -> targets.containsKey(both[at]) && upper == (target(both[at]) >= middle))
                    .toArray();
            if (places.length != length) {
                return List.of(a, b);
            }
            halves.add(new Holder(
                    code.shuffle(a.vector, b.vector, places),
                    Arrays.stream(places).map(at -> both[at]).toArray()));
        }
        return halves;
    }

    private int target(int element) {
        return Objects.requireNonNull(targets.get(element));
    }

    /** Takes each result's elements from wherever they now lie, one vector at a time. */
    private Operand[] collect(List<Holder> holders) {
        Map<Integer, Integer> places = new HashMap<>();
        for (int at = 0; at < holders.size() * length; at++) {
            places.putIfAbsent(holders.get(at / length).elements[at % length], at);
        }
        Operand[] results = new Operand[wanted.length / length];
        for (int n = 0; n < results.length; n++) {
            int[] from = Arrays.stream(wanted, n * length, (n + 1) * length)
                    .map(element -> Objects.requireNonNull(places.get(element)))
                    .toArray();
            int[] used = Arrays.stream(from).map(at -> at / length).distinct().toArray();
            Operand result = code.shuffle(
                    holders.get(used[0]).vector,
                    Arrays.stream(from).map(at -> at % length).toArray());
            for (int holder : Arrays.copyOfRange(used, 1, used.length)) {
                int[] picks = IntStream.range(0, length)
                        .map(at -> from[at] / length == holder ? length + from[at] % length : at)
                        .toArray();
                result = code.shuffle(result, holders.get(holder).vector, picks);
            }
            results[n] = result;
        }
        return results;
    }
}
