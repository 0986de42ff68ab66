package dev.lanewise.check.undefined;

import dev.lanewise.check.Cause;
import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Elements;
import dev.lanewise.check.Fault;
import dev.lanewise.check.TexelNames;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.View;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Origin;
import dev.lanewise.memory.Bindings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Severity;
import dev.lanewise.texture.BoundImages;
import dev.lanewise.texture.Surface;
import dev.lanewise.texture.Texels;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reports the undefined values that decide something in one batch: one finding for each place that they come from. */
final class UndefinedReports implements CheckedBatch.Listener {
    private final CheckedBatch checked;
    private final UndefinedOrigins origins;

    /** By the number of an image read's result, words for the first texel that it has missed in this run. */
    private final Map<Integer, String> missed = new HashMap<>();

    /** By the number of a marked result, the values to show for it: a row for each lane, and one for any. */
    private final Map<Integer, long[][]> shown = new HashMap<>();

    private UndefinedReports(CheckedBatch checked) {
        this.checked = checked;
        this.origins = checked.stage().shader().fact(UndefinedOrigins.class);
    }

    static UndefinedReports of(CheckedBatch checked) {
        return checked.state(UndefinedReports.class, UndefinedReports::new);
    }

    void marked(UndefinedProbe.Marked probe, Call call) {
        long[] flags = call.longs(0);
        long[] active = call.active();
        int any = checked.batch().lanes();
        long[][] rows = null;
        for (int word = 0; word < active.length; word++) {
            for (long rest = active[word] & flags[word]; rest != 0; rest &= rest - 1) {
                int lane = (word << 6) + Long.numberOfTrailingZeros(rest);
                rows = rows != null ? rows : shown.computeIfAbsent(probe.number(), _ -> new long[any + 1][]);
                rows[lane] = rows[lane] != null ? rows[lane] : new long[probe.shown()];
                for (int n = 0; n < probe.shown(); n++) {
                    rows[lane][n] = call.bits(1 + n, lane);
                }
                rows[any] = rows[any] != null ? rows[any] : rows[lane];
            }
        }
    }

    Extension.Handler misses(UndefinedProbe.Misses probe, BoundImages images) {
        Texels texels = new Texels(images, checked.batch());
        return call -> {
            texels.locate(call);
            long[] outside = call.longResult(0);
            Arrays.fill(outside, 0);
            if (checked.batch().context().bindings().robustImages()) {
                return;
            }
            for (int lane = Masks.next(call.active(), 0); lane >= 0; lane = Masks.next(call.active(), lane + 1)) {
                if (texels.offset(lane) == Surface.OUTSIDE) {
                    Masks.set(outside, lane, true);
                }
            }
            int first = Masks.next(checked.batch().withoutHelpers(outside), 0);
            if (first >= 0 && !missed.containsKey(probe.number())) {
                TexelNames names = new TexelNames(call, probe.type(), images);
                missed.put(probe.number(), names.element(first) + ", " + names.extent(first));
            }
        };
    }

    void use(UndefinedProbe.Use probe, Origin origin, Call call) {
        report(checked.flagged(call), call.ints(1), probe.use(), origin);
    }

    void texel(UndefinedProbe.TexelUse probe, Origin origin, Call call, BoundImages images) {
        long[] lanes = checked.flagged(call);
        for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
            Surface surface = images.surface((int) call.bits(2, lane));
            Masks.set(
                    lanes,
                    lane,
                    surface != null
                            && probe.component() < surface.format().components().size());
        }
        report(lanes, call.ints(1), "is stored to an image", origin);
    }

    /** Judges outputs when the run is over, because a later store or a discard makes an earlier one harmless. */
    @Override
    public void finished() {
        Batch batch = checked.batch();
        for (UndefinedOrigins.Output output : origins.outputs()) {
            View numbers = batch.view(output.numbers());
            View stores = batch.view(output.stores());
            String use = "is stored to the output `"
                    + checked.program().memories().get(output.memory()).name() + "`";
            long[] lanes = batch.withoutHelpers(batch.live());
            for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
                for (int word = 0; word < numbers.limit(); word++) {
                    int number = numbers.word(word, lane) - 1;
                    if (number > 0) {
                        report(lane, 1, number, use, origins.store(stores.word(word, lane)));
                        break;
                    }
                }
            }
        }
        missed.clear();
        shown.clear();
    }

    private void report(long[] lanes, int[] numbers, String use, Origin origin) {
        int lane = Masks.next(lanes, 0);
        while (lane >= 0) {
            int first = lane;
            int count = 0;
            UndefinedOrigins.Source source = origins.source(numbers[first]);
            int last = source.base() + source.span() - (numbers[first] < source.base() + source.span() ? 1 : 0);
            do {
                count++;
                lane = Masks.next(lanes, lane + 1);
            } while (lane >= 0 && numbers[lane] >= numbers[first] && numbers[lane] <= last);
            report(first, count, numbers[first], use, origin);
        }
    }

    private void report(int lane, int count, int number, String use, Origin origin) {
        UndefinedOrigins.Source source = origins.source(number);
        int part = number - source.base();
        Kind kind = switch (source.sort()) {
            case VARIABLE, MEMORY -> Kind.UNINITIALIZED;
            case TEXEL, HELPER_LOAD -> Kind.OUT_OF_BOUNDS;
            case MARKED -> origins.reason(number).kind();
            case LANE -> Kind.INACTIVE_LANE;
            case HELPER_LANE, HELPER_ATOMIC -> Kind.HELPER_INVOCATION;
            case DERIVATIVE -> Kind.DERIVATIVE;
        };
        Bindings bindings = checked.batch().context().bindings();
        if (source.sort() == UndefinedOrigins.Sort.HELPER_LOAD && bindings.robustBuffers()) {
            return;
        }
        if (source.sort() == UndefinedOrigins.Sort.MEMORY && part == source.span() && part > 0) {
            // The load was out of bounds, and has been reported as that.
            return;
        }
        if (number >= UndefinedOrigins.FROM_LANES && use.equals(UndefinedProbe.Use.ADDRESS)) {
            checked.misaddressed();
        }
        Memory memory = source.memory();
        Origin place = memory == null ? source.origin() : memory.origin();
        String subject = kind == Kind.UNINITIALIZED ? source.name() : "";
        Severity severity = source.sort() == UndefinedOrigins.Sort.MARKED
                ? origins.reason(number).severity()
                : Severity.ERROR;
        checked.report(new Cause(kind, severity, subject, place, place), count, () -> {
            String who = checked.describe(lane);
            Fault fault = switch (source.sort()) {
                case VARIABLE, MEMORY -> unwritten(source, part, use + " in " + who, origin);
                case MARKED -> explained(source, lane).withRelated(origin, "the result " + use + " here, in " + who);
                default ->
                    fault(foreign(kind, source, part), source.origin())
                            .withRelated(origin, "the result " + use + " here, in " + who);
            };
            return new Fault(
                    fault.finding(), List.of(checked.participant("uses it", lane)), fault.origins(), fault.binding());
        });
    }

    private static Fault fault(Finding finding, Origin origin) {
        return new Fault(finding, List.of()).at(origin);
    }

    private Fault explained(UndefinedOrigins.Source source, int lane) {
        long[][] rows = shown.get(source.base());
        long[] values = rows == null ? new long[0] : rows[lane] != null ? rows[lane] : rows[rows.length - 1];
        Fault fault = origins.reason(source.base()).explain(checked, source.origin(), values);
        return fault.origins().isEmpty() ? fault.at(source.origin()) : fault;
    }

    private Fault unwritten(UndefinedOrigins.Source source, int word, String use, Origin origin) {
        Memory memory = source.memory();
        if (memory == null) {
            boolean passed = source.name().equals("`param`");
            String name = passed ? "an `out` parameter" : source.name();
            boolean variable = source.name().startsWith("`");
            Finding finding = Finding.error(
                            Kind.UNINITIALIZED,
                            origin.location(),
                            "a value from " + name
                                    + (variable ? ", which was never written, " : ", which is undefined, ") + use)
                    .withHelp("give it a value on every path that leads here");
            return fault(finding, origin)
                    .withRelated(
                            source.origin(), name + (variable ? " starts undefined in this scope" : " arises here"));
        }
        String element = "`" + (source.span() == 0 ? memory.name() : Elements.name(memory, 0, 4L * word)) + "`";
        Finding finding = Finding.error(
                        Kind.UNINITIALIZED,
                        origin.location(),
                        "a value from " + element + ", which was never initialised, " + use)
                .withHelp(
                        memory.perWorkgroup()
                                ? "shared memory starts undefined: write every element that is read, then call barrier()"
                                : "write every element before it is read");
        Fault fault = fault(finding, origin);
        Set<Origin> places = new HashSet<>(List.of(Cause.key(origin)));
        if (places.add(Cause.key(source.origin()))) {
            fault = fault.withRelated(source.origin(), element + " is read here");
        }
        for (UndefinedOrigins.Write write : origins.firstWrites(memory)) {
            if (!places.contains(Cause.key(write.origin()))) {
                String effect = write.update()
                        ? "this atomic only changes what `" + memory.name() + "` already holds"
                        : "this writes `" + memory.name() + "`, but has not given " + element + " a value by then";
                fault = fault.withRelated(write.origin(), effect);
            }
        }
        return fault;
    }

    private Finding foreign(Kind kind, UndefinedOrigins.Source source, int lane) {
        int size = checked.batch().subgroupSize();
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
        return Finding.error(kind, source.origin().location(), message).withHelp(help);
    }
}
