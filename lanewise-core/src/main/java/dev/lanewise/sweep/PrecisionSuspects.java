package dev.lanewise.sweep;

import dev.lanewise.device.Precision;
import dev.lanewise.pipeline.emulation.FloatEmulation;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.stores.DifferingStore;
import dev.lanewise.sweep.suspects.Rank;
import dev.lanewise.sweep.suspects.Suspect;
import java.util.List;
import java.util.Set;

/** Finds the line at which another precision spoils a result, by bisection over the lines that it changes. */
record PrecisionSuspects(Cause cause, Runner runner, DeviceRuns deviceRuns) {
    /** Returns the line if it can be tested, and else the candidates in the shader of the first store that differs. */
    List<Suspect> find(Blame.Trail trail) {
        Precision precision = cause.failing().precision();
        List<Location> lines = runner.shaders().stream()
                .flatMap(stage -> FloatEmulation.lines(stage.shader(), precision).stream())
                .distinct()
                .toList();
        // With the first `good` lines changed the result is right, and with the first `bad` it is wrong.
        int good = 0;
        int bad = lines.size();
        while (bad - good > 1) {
            int middle = (good + bad) / 2;
            ShaderEdit edit = new ShaderEdit.Imprecise(precision, Set.copyOf(lines.subList(0, middle)));
            DeviceOutcome outcome = deviceRuns.beyondRounding(cause.passing(), precision, edit);
            if (outcome == null) {
                return untested(trail, lines);
            }
            boolean wrong = !outcome.errors().isEmpty();
            good = wrong ? good : middle;
            bad = wrong ? middle : bad;
        }
        return lines.isEmpty() ? List.of() : List.of(suspect(Rank.CONFIRMED, lines.get(bad - 1)));
    }

    private List<Suspect> untested(Blame.Trail trail, List<Location> all) {
        DifferingStore store = trail.store();
        List<Location> lines = store == null
                ? all
                : FloatEmulation.lines(store.shader(), cause.failing().precision());
        return lines.reversed().stream().map(line -> suspect(Rank.DIRECT, line)).toList();
    }

    private Suspect suspect(Rank rank, Location line) {
        Precision precision = cause.failing().precision();
        String why = switch (precision) {
            case MEDIUMP -> "this is mediump, which may have 16 bits: three digits, from 0.00006 to 65504";
            case FLUSH -> "this may take or give zero for a number below 1.2e-38";
            case FUSED -> "a product here may be added without being rounded first";
            case UNFUSED -> "a product here may be rounded before it is added";
            case FORMULA, FULL ->
                "this function may be computed by its defining formula, whose steps overflow or lose digits";
        };
        String fix = switch (precision) {
            case MEDIUMP -> "declare the operands and the result highp";
            case FLUSH -> "scale the values up, or require DenormPreserve";
            case FUSED, UNFUSED -> "declare the result `precise`, or allow for the rounding";
            case FORMULA, FULL ->
                "clamp the operand, as in tanh(clamp(x, -10.0, 10.0)); round a power before converting it to an integer";
        };
        return new Suspect(rank, 0, line, why, fix, null, null);
    }
}
