#include <iostream>

void print_date_with_old_abi();
void print_date_with_new_abi();

int main() {
  std::cout << "old ";
  print_date_with_old_abi();
  std::cout << ", new ";
  print_date_with_new_abi();
  std::cout << '\n';
}
