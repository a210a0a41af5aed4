estimates:
  alpha: present
