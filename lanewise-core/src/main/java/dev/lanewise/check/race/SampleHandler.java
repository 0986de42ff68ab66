package dev.lanewise.check.race;

import dev.lanewise.check.Fault;
import dev.lanewise.check.TexelNames;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.ImageType;
import dev.lanewise.texture.SampledTexels;
import dev.lanewise.texture.Surface;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Handles a {@link RaceProbe.Sample}: hands each texel that has a weight to a {@link RaceDetector}. */
final class SampleHandler implements Extension.Handler, RaceDetector.Subject {
    private final RaceState state;
    private final RaceDetector detector;
    private final SampledTexels texels;
    private final ImageType type;
    private @Nullable TexelNames names;
    private long[] lanes = {};
    private @Nullable Surface current;
    private long address;

    SampleHandler(RaceState state, RaceProbe.Sample probe) {
        this.state = state;
        this.type = probe.operation().type();
        this.detector = new RaceDetector(state, probe.site(), null, MemorySemantics.IMAGE, this);
        this.texels = new SampledTexels(
                probe.operation(),
                state.checked().stage().images(),
                state.checked().batch(),
                this::visit);
    }

    @Override
    public void run(Call call) {
        names = new TexelNames(call, type, state.checked().stage().images());
        lanes = state.effective(call);
        detector.begin(lanes);
        texels.visit(call);
    }

    private void visit(int lane, Surface surface, int offset) {
        if (Masks.get(lanes, lane)) {
            address = surface == current ? address : surface.storage().address();
            current = surface;
            detector.access(address + offset, surface.format().bytes(), lane);
        }
    }

    @Override
    public String variable(int lane) {
        return Objects.requireNonNull(names).variable(lane);
    }

    @Override
    public String element(int lane) {
        return "a texel of `" + variable(lane) + "`";
    }

    @Override
    public Fault.@Nullable Binding binding(int lane) {
        return Objects.requireNonNull(names).binding(lane);
    }
}
