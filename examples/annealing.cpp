// A solver as most published codes are: it prints once, at the end, a little after its time is up.
//
//     annealing INSTANCE_HEAD TRUCK_TIMES SEED SECONDS
//
// It needs no JSON library, and loads any instance at once: the head is small and the matrix binary.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <fstream>
#include <iostream>
#include <random>
#include <regex>
#include <string>
#include <vector>

using Routes = std::vector<std::vector<size_t>>;  // The trucks' first, then the drones'.

// The head has each key on a line of its own. Texts keep their quotes, so ids can be printed as they are.
std::vector<std::string> values_of(const std::string& path, const std::string& key) {
    const std::string start = "  \"" + key + "\":";
    const std::regex value(R"("(\\.|[^"\\])*"|[^\s,\[\]]+)");
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);)
        if (line.rfind(start, 0) == 0)
            return {std::sregex_token_iterator(line.begin() + start.size(), line.end(), value), {}};
    return {};
}

struct Instance {
    std::vector<std::string> ids, eligible;
    size_t trucks, drones;
    std::vector<double> drone_times, truck_times;

    Instance(const std::string& head, const std::string& matrix)
        : ids(values_of(head, "ids")),
          eligible(values_of(head, "eligible")),
          trucks(std::stoul(values_of(head, "trucks").at(0))),
          drones(std::stoul(values_of(head, "drones").at(0))),
          truck_times(ids.size() * ids.size()) {
        for (const auto& time : values_of(head, "drone_times")) drone_times.push_back(std::stod(time));
        std::ifstream(matrix, std::ios::binary)
            .read(reinterpret_cast<char*>(truck_times.data()), truck_times.size() * sizeof(double));
    }

    double makespan(const Routes& routes) const {
        double longest = 0;
        for (size_t vehicle = 0; vehicle < routes.size(); ++vehicle) {
            double time = 0;
            size_t at = 0;
            for (size_t node : routes[vehicle]) {
                time += vehicle < trucks ? truck_times[at * ids.size() + node] : drone_times[node];
                at = node;
            }
            longest = std::max(longest, vehicle < trucks ? time + truck_times[at * ids.size()] : time);
        }
        return longest;
    }
};

Routes with_one_customer_moved(const Instance& instance, Routes routes, std::mt19937_64& random) {
    const size_t node = 1 + random() % (instance.ids.size() - 1);
    for (auto& route : routes) route.erase(std::remove(route.begin(), route.end(), node), route.end());
    auto& route = routes[random() % (instance.eligible[node] == "true" ? routes.size() : instance.trucks)];
    route.insert(route.begin() + random() % (route.size() + 1), node);
    return routes;
}

// Cools from `heat`, a share of the makespan, to nothing.
Routes anneal(const Instance& instance, Routes current, double seconds, double heat, std::mt19937_64& random) {
    const auto start = std::chrono::steady_clock::now();
    double length = instance.makespan(current);
    for (double spent = 0; spent < seconds;) {
        const Routes candidate = with_one_customer_moved(instance, current, random);
        const double temperature = heat * length * (1 - spent / seconds);
        const double proposed = instance.makespan(candidate);
        if (proposed <= length + temperature * std::exponential_distribution<>()(random)) {
            current = candidate;
            length = proposed;
        }
        spent = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }
    return current;
}

std::string as_json(const Instance& instance, const Routes& routes, size_t first, size_t count) {
    std::string text;
    for (size_t vehicle = first; vehicle < first + count; ++vehicle) {
        std::string stops;
        for (size_t node : routes[vehicle]) stops += (stops.empty() ? "" : ", ") + instance.ids[node];
        text += (text.empty() ? "[" : ", [") + stops + "]";
    }
    return "[" + text + "]";
}

int main(int count, char** arguments) {
    if (count != 5) {
        std::cerr << "usage: annealing INSTANCE_HEAD TRUCK_TIMES SEED SECONDS\n";
        return 2;
    }
    const Instance instance(arguments[1], arguments[2]);
    std::mt19937_64 random(std::stoull(arguments[3]));
    Routes routes(instance.trucks + instance.drones);
    for (size_t node = 1; node < instance.ids.size(); ++node) routes[0].push_back(node);

    routes = anneal(instance, routes, std::stod(arguments[4]), 0.02, random);
    std::cout << "Time is up at a makespan of " << instance.makespan(routes) << "; polishing.\n";
    routes = anneal(instance, routes, 0.2, 0, random);
    std::cout << "{\"trucks\": " << as_json(instance, routes, 0, instance.trucks)
              << ", \"drones\": " << as_json(instance, routes, instance.trucks, instance.drones) << "}\n";
}
