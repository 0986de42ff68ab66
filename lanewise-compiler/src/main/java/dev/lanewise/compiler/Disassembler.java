package dev.lanewise.compiler;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvModule;

/** Writes a module as SPIR-V assembly. */
public final class Disassembler {
    private Disassembler() {}

    /**
     * Returns the text, with ids named after their OpName or their type.
     *
     * @throws LanewiseException if SPIRV-Tools cannot be loaded or does not know an instruction
     */
    public static String disassemble(SpirvModule module) {
        Location file = Location.of(module.file());
        try {
            return NativeJob.run(file, calls -> SpirvTools.disassemble(calls, module.words(), file));
        } catch (Native.Unavailable e) {
            throw LanewiseException.input(file, e.reason());
        }
    }
}
