// The ns-3 side of the comparison in docs/radio.md: stations on a circle of 50 m send to one receiver at its centre.
// Each sends 300 bytes once in every 100 ms, at a random moment.

#include <ns3/core-module.h>
#include <ns3/mobility-module.h>
#include <ns3/network-module.h>
#include <ns3/wave-module.h>
#include <ns3/wifi-module.h>

#include <cmath>
#include <cstdio>
#include <map>

using namespace ns3;

namespace {

constexpr double radius = 50, period = 0.1, milliwatts = 20, hertz = 5.89e9;
constexpr uint32_t payloadBytes = 300;
constexpr uint16_t experimentalEtherType = 0x88b5;

std::map<uint64_t, Time> sentAt; // by packet, until it is received
long sent, received;
Time delays;

void send(Ptr<NetDevice> from, Address to) {
    auto packet = Create<Packet>(payloadBytes);
    sentAt[packet->GetUid()] = Simulator::Now();
    sent++;
    from->Send(packet, to, experimentalEtherType);
}

bool receive(Ptr<NetDevice>, Ptr<const Packet> packet, uint16_t, const Address&) {
    if (auto entry = sentAt.extract(packet->GetUid())) {
        received++;
        delays += Simulator::Now() - entry.mapped();
    }
    return true;
}

// The receiver is the first device.
NetDeviceContainer build(uint32_t stations) {
    NodeContainer nodes(stations + 1);
    for (uint32_t i = 0; i <= stations; i++) {
        double angle = 2 * M_PI * i / stations, distance = i == 0 ? 0 : radius;
        auto place = CreateObject<ConstantPositionMobilityModel>();
        place->SetPosition({distance * std::cos(angle), distance * std::sin(angle), 0});
        nodes.Get(i)->AggregateObject(place);
    }

    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::FriisPropagationLossModel", "Frequency", DoubleValue(hertz));
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    DoubleValue dBm(10 * std::log10(milliwatts));
    phy.Set("TxPowerStart", dBm);
    phy.Set("TxPowerEnd", dBm);

    auto wifi = Wifi80211pHelper::Default();
    StringValue rate("OfdmRate6MbpsBW10MHz");
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", rate, "ControlMode", rate, "NonUnicastMode", rate);
    return wifi.Install(phy, NqosWaveMacHelper::Default(), nodes);
}

} // namespace

int main(int argc, char** argv) {
    uint32_t stations = 200, periods = 50;
    bool acknowledged = false;
    CommandLine flags;
    flags.AddValue("stations", "the number of senders", stations);
    flags.AddValue("periods", "the number of packets from each", periods);
    flags.AddValue("acknowledged", "send to the receiver's address, and not to all", acknowledged);
    flags.Parse(argc, argv);

    auto devices = build(stations);
    auto receiver = devices.Get(0);
    receiver->SetReceiveCallback(MakeCallback(&receive));
    Address to = acknowledged ? receiver->GetAddress() : receiver->GetBroadcast();
    auto moment = CreateObject<UniformRandomVariable>();
    for (uint32_t i = 1; i <= stations; i++) {
        auto device = devices.Get(i);
        for (uint32_t p = 0; p < periods; p++) {
            Simulator::ScheduleWithContext(device->GetNode()->GetId(), Seconds((p + moment->GetValue()) * period), &send, device, to);
        }
    }
    Simulator::Stop(Seconds(periods * period + 1)); // longer than a queue holds a packet
    Simulator::Run();
    Simulator::Destroy();
    std::printf("%u stations: delivered %.3f, mean delay %.2f ms\n", stations, double(received) / sent, 1000 * delays.GetSeconds() / received);
}
