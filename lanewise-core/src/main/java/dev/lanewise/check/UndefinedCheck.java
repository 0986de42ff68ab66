package dev.lanewise.check;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.View;
import dev.lanewise.ir.Memory;
import dev.lanewise.memory.Bindings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.texture.BoundImages;
import dev.lanewise.texture.Surface;
import dev.lanewise.texture.Texels;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Reports the undefined values that decide something in one batch: one finding for each place that they come from. */
final class UndefinedCheck {
    private final Lookout lookout;
    private final Unknowns unknowns;

    /** By the number of an image read's result, words for the first texel that it has missed in this run. */
    private final Map<Integer, String> missed = new HashMap<>();

    UndefinedCheck(Lookout lookout, Unknowns unknowns) {
        this.lookout = lookout;
        this.unknowns = unknowns;
    }

    Extension.Handler misses(Probe.Misses probe, BoundImages images) {
        Texels texels = new Texels(images, lookout.batch());
        return call -> {
            texels.locate(call);
            long[] outside = call.longResult(0);
            Arrays.fill(outside, 0);
            if (lookout.batch().context().bindings().robustImages()) {
                return;
            }
            for (int lane = Masks.next(call.active(), 0); lane >= 0; lane = Masks.next(call.active(), lane + 1)) {
                if (texels.offset(lane) == Surface.OUTSIDE) {
                    Masks.set(outside, lane, true);
                }
            }
            int first = Masks.next(lookout.batch().withoutHelpers(outside), 0);
            if (first >= 0 && !missed.containsKey(probe.number())) {
                TexelNames names = new TexelNames(call, probe.type(), images);
                missed.put(probe.number(), names.element(first) + ", " + names.extent(first));
            }
        };
    }

    void use(Probe.UndefinedUse probe, Location location, Call call) {
        report(lookout.flagged(call), call.ints(1), probe.use(), location);
    }

    void texel(Probe.UndefinedTexel probe, Location location, Call call, BoundImages images) {
        long[] lanes = lookout.flagged(call);
        for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
            Surface surface = images.surface((int) call.bits(2, lane));
            Masks.set(
                    lanes,
                    lane,
                    surface != null
                            && probe.component() < surface.format().components().size());
        }
        report(lanes, call.ints(1), "is stored to an image", location);
    }

    /** Judges outputs when the run is over, because a later store or a discard makes an earlier one harmless. */
    void finish() {
        Batch batch = lookout.batch();
        for (Unknowns.Output output : unknowns.outputs()) {
            View numbers = batch.view(output.numbers());
            View stores = batch.view(output.stores());
            String use = "is stored to the output `"
                    + lookout.program().memories().get(output.memory()).name() + "`";
            long[] lanes = batch.withoutHelpers(batch.live());
            for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
                for (int word = 0; word < numbers.limit(); word++) {
                    int number = numbers.word(word, lane) - 1;
                    if (number > 0) {
                        report(lane, 1, number, use, unknowns.store(stores.word(word, lane)));
                        break;
                    }
                }
            }
        }
        missed.clear();
    }

    private void report(long[] lanes, int[] numbers, String use, Location location) {
        int lane = Masks.next(lanes, 0);
        while (lane >= 0) {
            int first = lane;
            int count = 0;
            Unknowns.Source source = unknowns.source(numbers[first]);
            int last = source.base() + source.span() - (numbers[first] < source.base() + source.span() ? 1 : 0);
            do {
                count++;
                lane = Masks.next(lanes, lane + 1);
            } while (lane >= 0 && numbers[lane] >= numbers[first] && numbers[lane] <= last);
            report(first, count, numbers[first], use, location);
        }
    }

    private void report(int lane, int count, int number, String use, Location location) {
        Unknowns.Source source = unknowns.source(number);
        int part = number - source.base();
        Kind kind = switch (source.sort()) {
            case VARIABLE, MEMORY -> Kind.UNINITIALIZED;
            case TEXEL, HELPER_LOAD -> Kind.OUT_OF_BOUNDS;
            case LANE -> Kind.INACTIVE_LANE;
            case HELPER_LANE, HELPER_ATOMIC -> Kind.HELPER_INVOCATION;
            case DERIVATIVE -> Kind.DERIVATIVE;
        };
        Bindings bindings = lookout.batch().context().bindings();
        if (source.sort() == Unknowns.Sort.HELPER_LOAD && bindings.robustBuffers()) {
            return;
        }
        if (source.sort() == Unknowns.Sort.MEMORY && part == source.span() && part > 0) {
            // The load was out of bounds, and has been reported as that.
            return;
        }
        if (number >= Unknowns.FROM_LANES && use.equals(Probe.UndefinedUse.ADDRESS)) {
            lookout.ledger().misaddressed();
        }
        Memory memory = source.memory();
        Location place = memory == null ? source.location() : memory.origin().location();
        String subject = kind == Kind.UNINITIALIZED ? source.name() : "";
        lookout.report(new Cause(kind, Severity.ERROR, subject, place, place), count, () -> {
            Finding finding = kind == Kind.UNINITIALIZED
                    ? unwritten(source, part, use + " in " + lookout.describe(lane), location)
                    : foreign(kind, source, part)
                            .withRelated(location, "the result " + use + " here, in " + lookout.describe(lane));
            return lookout.fault(finding, "uses it", lane);
        });
    }

    private Finding unwritten(Unknowns.Source source, int word, String use, Location location) {
        Memory memory = source.memory();
        if (memory == null) {
            boolean passed = source.name().equals("`param`");
            String name = passed ? "an `out` parameter" : source.name();
            boolean variable = source.name().startsWith("`");
            return Finding.error(
                            Kind.UNINITIALIZED,
                            location,
                            "a value from " + name
                                    + (variable ? ", which was never written, " : ", which is undefined, ") + use)
                    .withRelated(
                            source.location(), name + (variable ? " starts undefined in this scope" : " arises here"))
                    .withHelp("give it a value on every path that leads here");
        }
        String element = "`" + (source.span() == 0 ? memory.name() : Elements.name(memory, 0, 4L * word)) + "`";
        Finding finding = Finding.error(
                        Kind.UNINITIALIZED,
                        location,
                        "a value from " + element + ", which was never initialised, " + use)
                .withHelp(
                        memory.perWorkgroup()
                                ? "shared memory starts undefined: write every element that is read, then call barrier()"
                                : "write every element before it is read");
        if (!location.equals(source.location())) {
            finding = finding.withRelated(source.location(), element + " is read here");
        }
        for (Unknowns.Write write : unknowns.firstWrites(memory)) {
            if (!write.location().equals(location) && !write.location().equals(source.location())) {
                String effect = write.update()
                        ? "this atomic only changes what `" + memory.name() + "` already holds"
                        : "this writes `" + memory.name() + "`, but has not given " + element + " a value by then";
                finding = finding.withRelated(write.location(), effect);
            }
        }
        return finding;
    }

    private Finding foreign(Kind kind, Unknowns.Source source, int lane) {
        int size = lookout.batch().subgroupSize();
        String message = switch (source.sort()) {
            case TEXEL ->
                "this reads " + missed.getOrDefault(source.base(), "outside the image")
                        + ", which gives an undefined value";
            case HELPER_LOAD ->
                "a helper invocation reads outside the buffer here, and the value reaches another invocation";
            case HELPER_ATOMIC ->
                "this atomic gives a helper invocation an undefined result, which reaches another invocation";
            case HELPER_LANE ->
                source.name() + " reads lane " + lane + ", a helper invocation, and a GPU may treat those as inactive";
            case DERIVATIVE ->
                (source.name().isEmpty() ? "the implicit level of detail" : source.name())
                        + " is undefined here: part of the quad has been discarded, has returned or has branched elsewhere";
            default ->
                source.name() + " reads " + (lane == source.span() ? "a lane" : "lane " + lane)
                        + (lane >= size
                                ? " outside the subgroup of " + size
                                : ", which is inactive or holds no invocation");
        };
        String help = switch (source.sort()) {
            case TEXEL -> "clamp or test the coordinates first; only robustImageAccess makes the value zero";
            case HELPER_LOAD -> "clamp the index: helpers lie outside the primitive, and so may their inputs";
            case HELPER_ATOMIC ->
                "let a lane that is not a helper do the atomic: test gl_HelperInvocation before electing one";
            case DERIVATIVE ->
                "take derivatives before the branch or discard, and sample with textureGrad or textureLod; or use demote for discard";
            default ->
                "read only lanes that are known to be active (see subgroupBallot), or use subgroupBroadcastFirst";
        };
        return Finding.error(kind, source.location(), message).withHelp(help);
    }
}
