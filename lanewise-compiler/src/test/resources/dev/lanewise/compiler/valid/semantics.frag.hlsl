float4 main(float4 place : SV_Position, bool front : SV_IsFrontFace, uint mask : SV_Coverage,
            out float depth : SV_Depth) : SV_Target {
    depth = front ? 0.25 : 0.5;
    return place * mask;
}
