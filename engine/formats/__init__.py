"""Files in and out: tables, archives, SSIM and BTS."""
