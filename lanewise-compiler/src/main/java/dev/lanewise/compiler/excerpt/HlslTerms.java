package dev.lanewise.compiler.excerpt;

import dev.lanewise.compiler.Language;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Puts HLSL's names in place of GLSL's in the findings on HLSL and Slang sources. */
public final class HlslTerms {
    /** GLSL's name and HLSL's, in turn. */
    private static final String NAMES = """
            gl_GlobalInvocationID SV_DispatchThreadID gl_LocalInvocationID SV_GroupThreadID
            gl_LocalInvocationIndex SV_GroupIndex gl_WorkGroupID SV_GroupID gl_FragCoord SV_Position
            gl_SubgroupSize WaveGetLaneCount() gl_SubgroupInvocationID WaveGetLaneIndex()
            gl_HelperInvocation IsHelperLane() gl_SubgroupID SubgroupId gl_NumSubgroups NumSubgroups
            barrier GroupMemoryBarrierWithGroupSync memoryBarrierShared GroupMemoryBarrier
            groupMemoryBarrier GroupMemoryBarrier memoryBarrierBuffer DeviceMemoryBarrier
            memoryBarrierImage DeviceMemoryBarrier memoryBarrier AllMemoryBarrier
            subgroupElect WaveIsFirstLane subgroupAll WaveActiveAllTrue subgroupAny WaveActiveAnyTrue
            subgroupAllEqual WaveActiveAllEqual subgroupBallot WaveActiveBallot
            subgroupBallotBitCount WaveActiveCountBits subgroupBallotExclusiveBitCount WavePrefixCountBits
            subgroupBroadcast WaveReadLaneAt subgroupShuffle WaveReadLaneAt subgroupBroadcastFirst WaveReadLaneFirst
            subgroupAdd WaveActiveSum subgroupMul WaveActiveProduct subgroupMin WaveActiveMin subgroupMax WaveActiveMax
            subgroupAnd WaveActiveBitAnd subgroupOr WaveActiveBitOr subgroupXor WaveActiveBitXor
            subgroupExclusiveAdd WavePrefixSum subgroupExclusiveMul WavePrefixProduct
            subgroupQuadBroadcast QuadReadLaneAt subgroupQuadSwapHorizontal QuadReadAcrossX
            subgroupQuadSwapVertical QuadReadAcrossY subgroupQuadSwapDiagonal QuadReadAcrossDiagonal
            subgroupQuadAll QuadAll subgroupQuadAny QuadAny
            atomicAdd InterlockedAdd atomicMin InterlockedMin atomicMax InterlockedMax atomicAnd InterlockedAnd
            atomicOr InterlockedOr atomicXor InterlockedXor atomicExchange InterlockedExchange
            atomicCompSwap InterlockedCompareExchange nonuniformEXT NonUniformResourceIndex
            dFdx ddx dFdy ddy inversesqrt rsqrt coherent globallycoherent""";

    private static final Map<String, String> TERMS = terms();

    /** "barrier" and "coherent" are plain words too, so they count only as code. */
    private static final Pattern TERM = Pattern.compile(
            "\\bbarrier(?=\\(\\))|(?<=`)coherent(?=`)|\\binversesqrt\\b|\\b(?:gl_|subgroup|atomic|dFd|nonuniform|memory|group)[A-Zxy]\\w*");

    private HlslTerms() {}

    private static Map<String, String> terms() {
        String[] words = NAMES.split("\\s+", -1);
        Map<String, String> terms = new HashMap<>();
        for (int at = 0; at < words.length; at += 2) {
            terms.put(words[at], words[at + 1]);
        }
        return terms;
    }

    /** Returns a finding in HLSL's words, if it points at such a source. Compile errors quote the source, and stay as they are. */
    public static Finding apply(Finding finding) {
        Language language = Language.of(finding.location().file()).orElse(Language.GLSL);
        if ((language != Language.HLSL && language != Language.SLANG)
                || finding.kind() == Kind.INPUT
                || finding.kind() == Kind.INVALID) {
            return finding;
        }
        return Findings.reworded(finding, HlslTerms::translate);
    }

    private static String translate(String text) {
        return TERM.matcher(text.replace(".@data", "").replace("@data", ""))
                .replaceAll(term -> TERMS.getOrDefault(term.group(), term.group()));
    }
}
