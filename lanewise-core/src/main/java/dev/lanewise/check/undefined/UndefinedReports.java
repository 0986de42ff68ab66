package dev.lanewise.check.undefined;

import dev.lanewise.check.Cause;
import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Fault;
import dev.lanewise.check.TexelNames;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Origin;
import dev.lanewise.lower.Port;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Severity;
import dev.lanewise.texture.BoundImages;
import dev.lanewise.texture.Surface;
import dev.lanewise.texture.Texels;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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
                if (texels.misses(lane)) {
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

    /** Leaves out the words of a mesh's outputs that the fragment shader does not read. */
    Extension.Handler interfaceUse(UndefinedProbe.InterfaceUse probe, Origin origin) {
        List<Port> ports = Outputs.ports(checked.stage().shader().lowered());
        ports.removeIf(port -> port.memory() != probe.memory()
                || port.slot().isBuiltIn()
                || port.stride() == 0
                || Outputs.isRead(checked.stage().command(), port.slot()));
        String use = "is stored to `"
                + checked.program().memories().get(probe.memory()).name() + "`";
        return call -> {
            long[] lanes = checked.flagged(call);
            for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
                long word = call.bits(2, lane) * probe.unit() / 4;
                Masks.set(lanes, lane, ports.stream().noneMatch(port -> (word - port.word()) % port.stride() == 0));
            }
            report(lanes, call.ints(1), use, origin);
        };
    }

    @Override
    public void started() {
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

    Kind kind(int number) {
        return switch (origins.source(number).sort()) {
            case VARIABLE, MEMORY -> Kind.UNINITIALIZED;
            case TEXEL, HELPER_LOAD -> Kind.OUT_OF_BOUNDS;
            case MARKED -> origins.reason(number).kind();
            case LANE -> Kind.INACTIVE_LANE;
            case HELPER_LANE, HELPER_ATOMIC -> Kind.HELPER_INVOCATION;
            case DERIVATIVE -> Kind.DERIVATIVE;
        };
    }

    /** Returns whether a value is undefined, or has only been marked so on suspicion. */
    boolean stands(int number) {
        return origins.source(number).sort() != UndefinedOrigins.Sort.MARKED
                || origins.reason(number).stands(checked);
    }

    /** Reports that the value with a number, in {@code count} lanes from this one, {@code use} at a place. */
    void report(int lane, int count, int number, String use, Origin origin) {
        if (!stands(number)) {
            return;
        }
        UndefinedOrigins.Source source = origins.source(number);
        int part = number - source.base();
        if (source.sort() == UndefinedOrigins.Sort.HELPER_LOAD
                && checked.stage().bindings().robustBuffers()) {
            return;
        }
        if (source.sort() == UndefinedOrigins.Sort.MEMORY && part == source.span() && part > 0) {
            // The load was out of bounds, and has been reported as that.
            return;
        }
        if (number >= UndefinedOrigins.FROM_LANES && use.equals(UndefinedProbe.Use.ADDRESS)) {
            checked.misaddressed();
        }
        Kind kind = kind(number);
        Memory memory = source.memory();
        Origin place = memory == null ? source.origin() : memory.origin();
        Severity severity = source.sort() == UndefinedOrigins.Sort.MARKED
                ? origins.reason(number).severity()
                : Severity.ERROR;
        checked.report(
                new Cause(kind, severity, kind == Kind.UNINITIALIZED ? source.name() : "", place, place),
                lane,
                count,
                () -> fault(lane, number, use, origin));
    }

    Fault fault(int lane, int number, String use, Origin origin) {
        UndefinedOrigins.Source source = origins.source(number);
        int part = number - source.base();
        String who = checked.describe(lane);
        String used = "the result " + use + " here, in " + who;
        Fault fault = switch (source.sort()) {
            case VARIABLE -> UndefinedWording.variable(source, use + " in " + who, origin);
            case MEMORY -> UndefinedWording.element(origins, source, part, use + " in " + who, origin);
            case MARKED -> explained(source, lane).withRelated(origin, used);
            default ->
                UndefinedWording.operation(
                                kind(number),
                                source,
                                part,
                                checked.batch().subgroupSize(),
                                missed.getOrDefault(source.base(), "outside the image"))
                        .withRelated(origin, used);
        };
        return new Fault(
                fault.finding(), List.of(checked.participant("uses it", lane)), fault.origins(), fault.binding());
    }

    private Fault explained(UndefinedOrigins.Source source, int lane) {
        long[][] rows = shown.get(source.base());
        long[] values = rows == null ? new long[0] : rows[lane] != null ? rows[lane] : rows[rows.length - 1];
        Fault fault = origins.reason(source.base()).explain(checked, source.origin(), values);
        return fault.origins().isEmpty() ? fault.at(source.origin()) : fault;
    }
}
