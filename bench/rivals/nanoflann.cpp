// The nanoflann baselines. Prints one JSON object of seconds and counts.
//
// Usage: nanoflann nearest|visit FILE THREADS
// FILE holds float64 rows of x, y, z, range. Both baselines start from coordinates in
// memory, build the tree, and query in its order, which is the fastest.
#include <omp.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <nanoflann.hpp>
#include <string>
#include <vector>

using Row = std::array<double, 4>;

template <int D>
struct Cloud {
    std::vector<std::array<double, D>> points;
    size_t kdtree_get_point_count() const { return points.size(); }
    double kdtree_get_pt(size_t i, size_t axis) const { return points[i][axis]; }
    template <class Box>
    bool kdtree_get_bbox(Box&) const { return false; }
};

// A result set that counts the points in a ball and stores none.
struct Counter {
    double radius2;
    long long count = 0;
    bool full() const { return true; }
    double worstDist() const { return radius2; }
    bool addPoint(double, uint32_t) { return ++count; }
};

template <int D>
void measure(bool visit, const std::vector<Row>& rows) {
    Cloud<D> cloud{std::vector<std::array<double, D>>(rows.size())};
    for (size_t i = 0; i < rows.size(); i++) std::copy_n(rows[i].begin(), D, cloud.points[i].begin());

    const double start = omp_get_wtime();
    nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud<D>>, Cloud<D>, D> tree(D, cloud, {16});
    long long found = 0;
#pragma omp parallel for schedule(dynamic, 1024) reduction(+ : found)
    for (size_t k = 0; k < rows.size(); k++) {
        const size_t i = tree.vAcc[k];
        if (visit) {
            Counter counter{std::nextafter(rows[i][3] * rows[i][3], INFINITY)};
            tree.findNeighbors(counter, cloud.points[i].data(), {32, 0, false});
            found += counter.count - 1;
        } else {
            uint32_t near[9];  // the site itself and 8 more
            double distances[9];
            found += tree.knnSearch(cloud.points[i].data(), 9, near, distances) - 1;
        }
    }
    std::printf("{\"seconds\": %g, \"links\": %lld}\n", omp_get_wtime() - start, found);
}

int main(int argc, char** argv) {
    FILE* file = argc == 4 ? std::fopen(argv[2], "rb") : nullptr;
    if (!file) {
        std::fputs("usage: nanoflann nearest|visit FILE THREADS\n", stderr);
        return 2;
    }
    std::vector<Row> rows;
    bool flat = true;
    for (Row row; std::fread(&row, sizeof row, 1, file) == 1; rows.push_back(row)) flat = flat && row[2] == 0;
    omp_set_num_threads(std::atoi(argv[3]));
    (flat ? measure<2> : measure<3>)(std::string(argv[1]) == "visit", rows);
}
