package dev.lanewise.sweep;

import dev.lanewise.device.Precision;
import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.emulation.FloatEmulation;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.suspects.Repair;
import java.util.List;
import java.util.Set;

/** A change to a subject's shaders, to test an explanation. Equal edits change shaders alike. */
sealed interface ShaderEdit {
    Lowered apply(Lowered shader);

    /** Gives hard-coded numbers the failing device's values. */
    record Repairs(List<Repair> repairs) implements ShaderEdit {
        @Override
        public Lowered apply(Lowered shader) {
            return Repair.applyAll(repairs, shader);
        }
    }

    /** Computes some lines with another precision. */
    record Imprecise(Precision precision, Set<Location> lines) implements ShaderEdit {
        @Override
        public Lowered apply(Lowered shader) {
            return FloatEmulation.apply(shader, precision, lines::contains);
        }
    }
}
