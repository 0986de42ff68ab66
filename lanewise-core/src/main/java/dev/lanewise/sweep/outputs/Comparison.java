package dev.lanewise.sweep.outputs;

import dev.lanewise.image.Difference;
import dev.lanewise.image.Image;
import dev.lanewise.ir.Origin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compares the outputs of runs, and leaves out what the order of scheduling alone was seen to change. */
public final class Comparison {
    /** What scheduling does to one member of an output. */
    private enum Effect {
        /** The same values end in other places, as in an append buffer. They are compared as a bag. */
        PERMUTES,
        CHANGES
    }

    /** What a bag of numbers comes to, whatever their order. */
    private static final class Summary {
        long hash;
        double sum;
        double magnitude;
        long floats;
        int narrowest = Double.SIZE;

        Summary(Scalars scalars) {
            scalars.forEach((cell, offset) -> {
                long bits = cell.bits(scalars.output().storage(), offset);
                if (cell.floatWidth() == 0) {
                    hash += Hashes.mix(bits);
                } else if (Double.isFinite(cell.value(bits))) {
                    sum += cell.value(bits);
                    magnitude += Math.abs(cell.value(bits));
                    narrowest = Math.min(narrowest, cell.floatWidth());
                    floats++;
                }
                return true;
            });
        }

        double typical() {
            return magnitude / Math.max(1, floats);
        }
    }

    /** How one output differs: {@code message} says where, with this run's value before the reference's. */
    public record Mismatch(int output, String message) {}

    private final Tolerance tolerance;
    private final Predicate<Trial.Output> timed;
    private final Map<List<Integer>, Effect> effects = new HashMap<>();
    private final Set<String> unordered = new LinkedHashSet<>();

    /** {@code timed} tells the outputs that a clock has a part in, which are never compared. */
    public Comparison(Tolerance tolerance, Predicate<Trial.Output> timed) {
        this.timed = timed;
        this.tolerance = tolerance;
    }

    /** Returns a comparison that knows what this one has learnt so far. */
    public Comparison withTolerance(Tolerance other) {
        Comparison copy = new Comparison(other, timed);
        copy.effects.putAll(effects);
        return copy;
    }

    public Tolerance tolerance() {
        return tolerance;
    }

    /** Takes note of what differs between two runs that differ only in their order. */
    public void learn(Trial forward, Trial reverse) {
        for (int n : changed(forward, reverse)) {
            for (Scalars ours : Scalars.of(forward.outputs().get(n))) {
                Scalars theirs = new Scalars(reverse.outputs().get(n), ours.member());
                if (firstDifference(ours, theirs) != null) {
                    Effect effect = sameBag(ours, theirs) ? Effect.PERMUTES : Effect.CHANGES;
                    effects.merge(List.of(n, ours.member()), effect, (a, b) -> a == b ? a : Effect.CHANGES);
                    unordered.add(ours.name());
                }
            }
        }
    }

    /** Returns the names of what changes with the order. */
    public List<String> unordered() {
        return List.copyOf(unordered);
    }

    public @Nullable Mismatch compare(Trial trial, Trial reference) {
        for (int n : changed(trial, reference)) {
            for (Scalars ours : Scalars.of(trial.outputs().get(n))) {
                Scalars theirs = new Scalars(reference.outputs().get(n), ours.member());
                String message = switch (effects.get(List.of(n, ours.member()))) {
                    case null -> firstDifference(ours, theirs);
                    case PERMUTES ->
                        sameBag(ours, theirs) ? null : "`" + ours.name() + "` holds other values, in any order, than";
                    case CHANGES -> null;
                };
                if (message != null) {
                    return new Mismatch(n, message);
                }
            }
        }
        return null;
    }

    /** Returns a picture of the texels in which two images of one output differ. */
    public Image difference(Trial.Output output, Image ours, Image theirs) {
        double typical = new Summary(new Scalars(output, 0)).typical();
        List<Scalars.Channel> channels = Scalars.channels(ours);
        return Difference.draw(ours, Origin.NONE.location(), (x, y, z) -> {
            int at = ours.offset(0, z, x, y, 0);
            return !channels.stream()
                    .allMatch(cell -> tolerance.same(
                            cell, cell.bits(ours.storage(), at), cell.bits(theirs.storage(), at), typical));
        });
    }

    private List<Integer> changed(Trial a, Trial b) {
        return IntStream.range(0, Math.min(a.outputs().size(), b.outputs().size()))
                .filter(n -> !timed.test(a.outputs().get(n)))
                .filter(n -> !a.outputs()
                        .get(n)
                        .storage()
                        .hasSameBytes(b.outputs().get(n).storage()))
                .boxed()
                .toList();
    }

    private @Nullable String firstDifference(Scalars ours, Scalars theirs) {
        int size = ours.output().storage().size();
        if (size != theirs.output().storage().size()) {
            return "`" + ours.name() + "` takes " + size + " bytes, but "
                    + theirs.output().storage().size();
        }
        double typical = new Summary(theirs).typical();
        List<String> found = new ArrayList<>();
        ours.forEach((cell, offset) -> {
            long here = cell.bits(ours.output().storage(), offset);
            long there = cell.bits(theirs.output().storage(), offset);
            if (!tolerance.same(cell, here, there, typical)) {
                found.add(ours.nameAt(offset) + " is " + cell.text(here) + ", but " + cell.text(there));
            }
            return found.isEmpty();
        });
        return found.isEmpty() ? null : found.getFirst();
    }

    private boolean sameBag(Scalars ours, Scalars theirs) {
        Summary a = new Summary(ours);
        Summary b = new Summary(theirs);
        // Summing in another order rounds differently even here, so a tolerance of zero cannot be met.
        double allowed = Math.max(1e-12, tolerance.of(a.narrowest)) * Math.max(a.magnitude, b.magnitude);
        return a.hash == b.hash && a.floats == b.floats && Math.abs(a.sum - b.sum) <= allowed;
    }
}
